#include "ops/load/graph/graph.hpp"

#include "base/interrupt.hpp"
#include "base/numbers.hpp"
#include "op/merging.hpp"

namespace muxflow::host {
namespace {

const GraphAttribute* chosen_attribute(const GraphAttributes& attributes,
                                       const std::optional<std::string>& chosen,
                                       std::string_view usual) {
    return chosen == "" ? nullptr : find_named_in_any_case(attributes, chosen ? *chosen : usual);
}

}  // namespace

Index Graph::vertex(std::string_view id) {
    if (id.empty()) throw Error("a node has no id, or an edge lacks one of its ends; add it");
    const Index position = ids.add(id);
    if (position == vertices.size()) vertices.emplace_back();
    return position;
}

void Graph::add_vertex(std::string_view id, const GraphAttributes& attributes) {
    const auto text = [&](std::string_view wanted) {
        const GraphAttribute* found = find_named_in_any_case(attributes, wanted);
        return found != nullptr ? found->value : std::string();
    };
    Vertex& added = vertices[vertex(id)];
    if (added.declared)
        throw Error("a second node has the id '{}'; give each its own", printable(id));
    added = {true, text("name"), text("label"), text("node"), text("layer")};
    const auto x = parse_real(text("x"));
    const auto y = parse_real(text("y"));
    if (x && y) added.place = {*x, *y};
}

void Graph::add_edge(std::string_view source, std::string_view target, EdgeDirection direction,
                     const GraphAttributes& attributes) {
    throw_if_interrupted();
    for (const GraphAttribute& attribute : attributes) sample(attribute);
    ListedEdge edge{vertex(source), vertex(target), no_index, no_index};
    const GraphAttribute* layer = chosen_attribute(attributes, options->layer, "layer");
    const GraphAttribute* weight = chosen_attribute(attributes, options->weight, "weight");
    const auto is_missing = [&](const GraphAttribute* attribute,
                                const std::optional<std::string>& chosen) {
        return attribute != nullptr ? contains(options->missing, attribute->value)
                                    : chosen && !chosen->empty() && contains(options->missing, "");
    };
    if (is_missing(layer, options->layer) || is_missing(weight, options->weight)) {
        ++skipped;
        return;
    }
    if (layer != nullptr && !layer->value.empty()) {
        layer_attribute = layer->name;
        edge.source_layer = edge.target_layer = layers.add(layer->value);
    }
    if (weight != nullptr) weight_attribute = weight->name;
    edges.add(edge, weight != nullptr ? weight_of(weight->value) : 1);
    directions.push_back(direction);
}

void Graph::sample(const GraphAttribute& attribute) {
    constexpr std::size_t most_attributes = 200;
    AttributeSample* seen = find_named(edge_attributes, attribute.name);
    if (seen == nullptr && edge_attributes.size() == most_attributes) return;
    if (seen == nullptr) seen = &edge_attributes.emplace_back(AttributeSample{attribute.name});
    ++seen->count;
    if (seen->values.size() < AttributeSample::most_values) seen->values.insert(attribute.value);
    if (!seen->numeric || parse_real(trim(attribute.value)) ||
        contains(seen->missing, attribute.value))
        return;
    seen->numeric = marks_missing_value(attribute.value);
    if (seen->numeric) seen->missing.push_back(attribute.value);
}

double Graph::weight_of(const std::string& text) const {
    auto weight = parse_real(trim(text));
    if (!weight) weight = parse_truth(text);
    if (!weight)
        throw Error(
            "the weight '{}' is not a plain finite number; correct it, list it in 'missing', or "
            "name another attribute in 'weight'",
            printable(text));
    if (*weight < 0 && !options->allows_negative)
        throw Error("the weight {} is negative; {}", text, negative_cure);
    return *weight;
}

}  // namespace muxflow::host
