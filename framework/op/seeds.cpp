#include "op/seeds.hpp"

#include <cmath>
#include <set>

#include "base/numbers.hpp"

namespace muxflow::host {
namespace {

Table table_of_listed_nodes(Names labels) {
    const std::size_t count = labels.size();
    return {count, {key_column("node", make_labels(std::move(labels)), count)}};
}

double seed_weight(const Column* weights, std::size_t row, std::string_view origin) {
    if (weights == nullptr) return 1;
    const double weight = parse_real(weights->text(row)).value_or(-1);
    if (weight < 0)
        throw Error("{} has the weight '{}' in its row {}; write a number of at least 0", origin,
                    printable(weights->text(row)), row + 1);
    return weight;
}

/// Returns no_index for an empty cell, and for an unknown label if that is allowed.
std::vector<Index> seed_layers(const Column& column, const NetworkMetadata& metadata,
                               bool skip_unknown, std::string_view origin) {
    Names named;
    for (std::size_t row = 0; row < column.size() && !skip_unknown; ++row) {
        if (!column.text(row).empty()) named.push_back(column.text(row));
    }
    match_labels(std::move(named), metadata, Axis::layers, origin);
    return find_labels(column, metadata.layers);
}

}  // namespace

Seeds read_seeds(Context& context, std::string_view param, bool skip_unknown) {
    const Input* input = context.table(param);
    const std::string origin = input != nullptr ? fmt::format("the table '{}'", input->spec.name)
                                                : fmt::format("'{}'", param);
    const Table table =
        input != nullptr
            ? *input->table
            : table_of_listed_nodes(texts_of({context.params.get<Value::List>(param)}));
    const Column* node_column = find_named_in_any_case(table.columns, "node");
    if (node_column == nullptr)
        throw Error("{} needs a column 'node'; it has {}", origin,
                    list_of(names_of(table.columns), "and"));
    const Column* layer_column = find_named_in_any_case(table.columns, "layer");
    const Column* weights = find_named_in_any_case(table.columns, "weight");

    const NetworkMetadata& metadata = context.network().metadata();
    const std::vector<Index> nodes =
        skip_unknown ? find_labels(*node_column, metadata.nodes)
                     : match_labels(*node_column, metadata, Axis::nodes, origin);
    const std::vector<Index> layers =
        layer_column != nullptr ? seed_layers(*layer_column, metadata, skip_unknown, origin)
                                : std::vector<Index>(table.rows, no_index);

    Seeds seeds;
    LabelCollector unknown;
    std::set<std::pair<Index, Index>> seen;
    for (std::size_t row = 0; row < table.rows; ++row) {
        const double weight = seed_weight(weights, row, origin);
        const std::string layer = layer_column != nullptr ? layer_column->text(row) : "";
        const std::string name = node_column->text(row) + (layer.empty() ? "" : " in " + layer);
        if (nodes[row] == no_index || (layers[row] == no_index && !layer.empty())) {
            unknown.add(name);
        } else if (!seen.emplace(nodes[row], layers[row]).second) {
            if (weights != nullptr)
                throw Error("{} gives the seed '{}' two weights; keep one row", origin,
                            printable(name));
        } else if (weight > 0) {
            seeds.nodes.push_back(nodes[row]);
            seeds.layers.push_back(layers[row]);
            seeds.weights.push_back(weight);
        }
    }
    if (seeds.nodes.empty())
        throw Error(
            "{} has no seed that is in the network and weighs more than 0; use the network's own "
            "labels, such as '{}'",
            origin, printable(metadata.nodes->front()));
    if (!unknown.names().empty())
        context.warn(fmt::format("left out {} that the network lacks: {}; check their spelling",
                                 counted(unknown.names().size(), "seed"),
                                 list_of(unknown.names(), "and")));
    return seeds;
}

}  // namespace muxflow::host
