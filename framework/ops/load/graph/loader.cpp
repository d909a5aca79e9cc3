#include "ops/load/graph/loader.hpp"

#include "base/dates.hpp"
#include "base/numbers.hpp"
#include "io/text/header.hpp"
#include "io/xml.hpp"
#include "op/merging.hpp"
#include "op/text_input.hpp"
#include "ops/load/layer_files.hpp"
#include "ops/load/role_hints.hpp"
#include "ops/load/text_loader.hpp"

namespace muxflow::host {
namespace {

DecodedFile decode_graph_file(const GraphFormat& format, const InputFile& stored,
                              const std::string& encoding) {
    return format.is_xml ? decode_xml(stored, encoding) : decode_file(stored, encoding);
}

std::deque<Graph> parse_graphs(const GraphFormat& format, const TextFile& file,
                               const GraphOptions& options) {
    std::deque<Graph> graphs = format.parse(file, options);
    std::erase_if(graphs, [](const Graph& graph) { return graph.vertices.empty(); });
    if (graphs.empty())
        throw Error("{} has no nodes in the format {}; 'muxflow init' finds a file's loader",
                    file.name(), format.name);
    return graphs;
}

/// Layers are a few texts that each edge has, or anything under a name such as relation.
bool could_be_layers(const AttributeSample& attribute, const Graph& graph) {
    const std::size_t edges = graph.directions.size() + graph.skipped;
    if (attribute.count != edges || attribute.values.size() < 2 ||
        attribute.values.size() == AttributeSample::most_values || attribute.values.contains(""))
        return false;
    if (names_layer(attribute.name) || names_time(attribute.name)) return true;
    static const Names styles{"id", "key",   "color", "colour",   "c",
                              "p",  "style", "fill",  "directed", "selected"};
    return !attribute.numeric && attribute.values.size() <= 30 &&
           3 * attribute.values.size() <= edges &&
           !contains(styles, plain_column_name(attribute.name));
}

bool could_be_weights(const AttributeSample& attribute) {
    return attribute.numeric && names_weight(attribute.name);
}

void report_attributes(const Graph& graph, const std::string& origin, Context& context) {
    const Names names = names_of(graph.edge_attributes);
    for (const auto& chosen : {graph.options->layer, graph.options->weight}) {
        if (chosen && !chosen->empty() && graph.directions.size() + graph.skipped > 0 &&
            find_named_in_any_case(graph.edge_attributes, *chosen) == nullptr)
            throw Error("{}: no edge has the attribute '{}'{}", origin, printable(*chosen),
                        suggestion(*chosen, names));
    }
    Names unused;
    for (const AttributeSample& attribute : graph.edge_attributes) {
        if (attribute.name == graph.weight_attribute && attribute.count < graph.directions.size())
            context.note(fmt::format("{}: {} without a weight got 1", origin,
                                     counted(graph.directions.size() - attribute.count, "edge")));
        if (attribute.name == graph.layer_attribute || attribute.name == graph.weight_attribute)
            continue;
        unused.push_back(attribute.name);
        const char* role =
            graph.weight_attribute.empty() && !graph.options->weight && could_be_weights(attribute)
                ? "weight"
                : nullptr;
        if (graph.layer_attribute.empty() && !graph.options->layer && names_layer(attribute.name) &&
            could_be_layers(attribute, graph))
            role = "layer";
        if (role != nullptr)
            context.warn(
                fmt::format("{0}: the edges' attribute '{1}' was ignored; set {2} = \"{1}\" to use "
                            "it, or {2} = \"\"",
                            origin, printable(attribute.name), role));
    }
    if (!unused.empty())
        context.note(fmt::format("{}: ignored the edges' {}", origin, list_of(unused, "and")));
    if (graph.skipped > 0)
        context.note(fmt::format("{}: skipped {} with a missing value", origin,
                                 counted(graph.skipped, "edge")));
    if (graph.is_dynamic && !graph.options->layer)
        context.warn(
            fmt::format("{} gives the times at which edges exist, and they were ignored; to "
                        "confirm that, set 'layer' to an attribute or to \"\"",
                        origin));
}

Result load_graphs(const GraphFormat& format, Context& context) {
    const auto attribute = [&](const char* param) {
        const auto* given = context.params.find<std::string>(param);
        return given != nullptr ? std::optional(*given) : std::nullopt;
    };
    const GraphOptions options{attribute("layer"), attribute("weight"),
                               missing_marks(context.params), allows_negative(context.params)};
    const std::vector<FoundFile> files = layer_files(context.params, context.input_folder);
    std::vector<FileGraph> all;
    for (std::size_t file = 0; file < files.size(); ++file) {
        const InputFile stored = context.open(files[file].path);
        const DecodedFile decoded =
            decode_graph_file(format, stored, context.params.text("encoding"));
        if (!decoded.warning.empty()) context.warn(decoded.warning);
        context.record(files[file].path, stored);
        std::deque<Graph> graphs = parse_graphs(format, decoded.file, options);
        std::set<std::string> titles{""};
        const bool has_titles = std::ranges::all_of(
            graphs, [&](const Graph& graph) { return titles.insert(graph.name).second; });
        for (std::size_t k = 0; k < graphs.size(); ++k) {
            report_attributes(graphs[k], stored.name, context);
            const std::string part = has_titles ? graphs[k].name : std::to_string(k + 1);
            const std::string layer = layer_within(files, file, graphs.size() > 1 ? part : "");
            all.push_back({std::move(graphs[k]), stored.name, layer,
                           files.size() + graphs.size() > 2 ? layer + "/" : ""});
        }
    }
    return {network_of_graphs(std::move(all), context)};
}

void guess_layer_attribute(const Graph& graph, std::vector<Guess>& guesses) {
    const AttributeSample* layer = find_named_in_any_case(graph.edge_attributes, "layer");
    if (layer == nullptr) {
        std::vector<const AttributeSample*> candidates;
        for (const AttributeSample& attribute : graph.edge_attributes) {
            if (could_be_layers(attribute, graph)) candidates.push_back(&attribute);
        }
        if (candidates.empty()) return;
        layer = *std::ranges::max_element(candidates, {}, [](const AttributeSample* attribute) {
            return names_layer(attribute->name);
        });
        guesses.push_back(
            {"layer",
             {layer->name},
             fmt::format(
                 "Check this: the attribute has the values {}.\nWrite \"\" for a single layer.",
                 list_of(Names(layer->values.begin(), layer->values.end()), "and")),
             names_time(layer->name)});
    }
    DateOrderEvidence dates;
    for (const std::string& value : layer->values) dates.see(value);
    if (dates.is_ambiguous()) guesses.push_back(guess_date_order(dates));
}

std::vector<Guess> guess_graphs(const GraphFormat& format, std::span<const FileSample> files) {
    std::vector<Guess> guesses{guess_paths(files)};
    const GraphOptions options{"", "", {}, true};
    const std::deque<Graph> graphs = parse_graphs(
        format, decode_graph_file(format, files.front().stored(), "auto").file, options);
    const Graph& graph = graphs.front();
    if (files.size() == 1 && graphs.size() == 1) guess_layer_attribute(graph, guesses);
    const AttributeSample* weight = find_named_in_any_case(graph.edge_attributes, "weight");
    if (const auto found = std::ranges::find_if(graph.edge_attributes, could_be_weights);
        weight == nullptr && found != graph.edge_attributes.end()) {
        weight = &*found;
        guesses.push_back({"weight",
                           {weight->name},
                           "Check this: unless larger means a stronger edge, write \"\"."});
    }
    if (weight != nullptr && !weight->missing.empty())
        guesses.push_back(
            {"missing", list_value(weight->missing), "Edges with a missing weight are skipped."});
    return guesses;
}

}  // namespace

Op graph_loader(const GraphFormat& format) {
    std::vector<ParamSpec> params =
        path_or_paths_params("The file. If it holds several graphs, each is a layer.");
    params.insert(params.end(),
                  {{.name = "layer",
                    .help = "The attribute of edges that names their layer, or \"\" for none. Left "
                            "out: one named layer, if there is one."},
                   {.name = "weight",
                    .help = "The attribute of edges that is their weight, or \"\" for none. Left "
                            "out: one named weight, if there is one."},
                   {.name = "directed",
                    .type = ParamType::boolean,
                    .help = "Whether edges are directed. Left out: as the file says."},
                   missing_param(),
                   date_order_param(),
                   encoding_param()});
    std::ranges::move(merging_params(), std::back_inserter(params));
    return {
        .name = format.name,
        .kind = StepKind::load,
        .help = format.help,
        .params = std::move(params),
        .gives_network = true,
        .check =
            [](const StepCheck& check) {
                check_path_or_paths(check);
                check_encoding(check);
            },
        .run = [format](Context& context) { return load_graphs(format, context); },
        .find_files = layer_files,
        .recognise = format.recognise,
        .guess =
            [format](std::span<const FileSample> files) { return guess_graphs(format, files); }};
}

}  // namespace muxflow::host
