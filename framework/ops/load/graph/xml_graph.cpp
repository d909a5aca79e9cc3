#include "ops/load/graph/xml_graph.hpp"

namespace muxflow::host {

std::deque<Graph> XmlGraphReader::read() {
    constexpr std::size_t piece = std::size_t{1} << 22;
    for (std::size_t at = 0; at < file_.text().size(); at += piece) {
        const std::string_view text = file_.text().substr(at, piece);
        feed(text);
        file_.bytes().release(at, at + text.size());
    }
    finish();
    return std::move(graphs_);
}

Graph& XmlGraphReader::graph() {
    if (graphs_.empty()) throw Error("a node or an edge stands outside <graph>; move it inside");
    return graphs_.back();
}

void XmlGraphReader::declare_attribute(std::string_view owner, std::string_view id,
                                       std::string_view name) {
    Declarations& declared = owner == "edge" ? of_edges_ : of_nodes_;
    declared.names[std::string(id)] = declared.last = name.empty() ? id : name;
}

void XmlGraphReader::declare_default(std::string_view owner, std::string_view value) {
    constexpr std::size_t most_defaults = 1000;
    Declarations& declared = owner == "edge" ? of_edges_ : of_nodes_;
    if (declared.defaults.size() == most_defaults)
        throw Error("more than {} attributes have a default; remove those that are not needed",
                    most_defaults);
    declared.defaults.push_back({declared.last, std::string(trim(value))});
}

void XmlGraphReader::begin_element(std::string_view owner, const XmlAttributes& tag,
                                   EdgeDirection direction) {
    const bool is_edge = owner == "edge";
    elements_.push_back({is_edge, std::string(tag[is_edge ? "source" : "id"]),
                         std::string(tag["target"]), direction,
                         (is_edge ? of_edges_ : of_nodes_).defaults});
}

void XmlGraphReader::end_element() {
    const Element& element = elements_.back();
    if (element.is_edge) {
        graph().add_edge(element.id, element.target, element.direction, element.attributes);
    } else {
        graph().add_vertex(element.id, element.attributes);
    }
    elements_.pop_back();
}

void XmlGraphReader::set(std::string_view name, std::string_view value) {
    if (!in_element()) return;
    // Programs that indent XML put a value on a line of its own.
    if (value.find('\n') != std::string_view::npos) {
        value.remove_prefix(std::min(value.find_first_not_of(" \t\n"), value.size()));
        value.remove_suffix(value.size() - (value.find_last_not_of(" \t\n") + 1));
    }
    if (value.empty()) return;
    GraphAttributes& attributes = elements_.back().attributes;
    if (GraphAttribute* earlier = find_named(attributes, name)) {
        earlier->value = value;
    } else {
        attributes.push_back({std::string(name), std::string(value)});
    }
}

void XmlGraphReader::set_by_id(std::string_view id, std::string_view value) {
    if (!in_element()) return;
    const auto& names = (elements_.back().is_edge ? of_edges_ : of_nodes_).names;
    const auto found = names.find(id);
    set(found != names.end() ? found->second : id, value);
}

}  // namespace muxflow::host
