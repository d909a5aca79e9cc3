// Keeps some layers in a given order, and the subnetwork on some nodes and their neighbours.
#include <numeric>

#include "base/numbers.hpp"
#include "base/parallel.hpp"
#include "op/context.hpp"

namespace muxflow::host {
namespace {

using NodeMask = std::vector<std::uint8_t>;

/// Returns the position of each of `count` items among the chosen, and no_index for the others.
std::vector<Index> positions_among(const std::vector<Index>& chosen, Index count) {
    std::vector<Index> positions(count, no_index);
    for (Index position = 0; position < chosen.size(); ++position)
        positions[chosen[position]] = position;
    return positions;
}

NodeMask named_nodes(const Context& context) {
    const Network& network = context.network();
    NodeMask selected(network.nodes(), context.params.find("nodes") == nullptr ? 1 : 0);
    if (context.params.find("nodes") == nullptr) return selected;
    const std::vector<Index> listed = context.selection("nodes", Axis::nodes);
    const auto* by = context.params.find<std::string>("by");
    if (by == nullptr) {
        for (const Index node : listed) selected[node] = 1;
        return selected;
    }
    const Table& table = *context.table("nodes")->table;
    const Column* column = find_named_in_any_case(table.columns, *by);
    if (column == nullptr)
        throw Error("the table in 'nodes' has no column '{}'{}", *by,
                    suggestion(*by, names_of(table.columns)));
    const std::vector<Index> nodes =
        match_labels(*find_named_in_any_case(table.columns, "node"), network.metadata(),
                     Axis::nodes, "the table in 'nodes'");
    for (std::size_t row = 0; row < table.rows; ++row) {
        const std::string text = lowercase(column->text(row));
        if (!column->numeric() && !text.empty() && text != "true" && text != "false")
            throw Error("the column '{}' holds '{}', but must hold numbers, or true and false", *by,
                        printable(column->text(row)));
        if (text == "true" || std::abs(column->number(row)) > 0) selected[nodes[row]] = 1;
    }
    return selected;
}

class Subnetwork {
public:
    Subnetwork(const Network& network, std::vector<Index> layers)
        : network_(network),
          layers_(std::move(layers)),
          new_layer_(positions_among(layers_, network.layers())) {}

    /// Calls visit(node, node) for each intralayer and interlayer edge within the chosen layers.
    template <class Visit>
    void for_each_pair(Visit visit) const {
        const Index nodes = network_.nodes();
        for (const Index layer : layers_) {
            throw_if_interrupted();
            for (Index node = 0; node < nodes; ++node) {
                network_.intralayer().for_each(
                    layer * nodes + node,
                    [&](Index other, double /*weight*/) { visit(node, other); });
                network_.interlayer().for_each(layer * nodes + node,
                                               [&](Index other, double /*weight*/) {
                                                   if (new_layer_[other / nodes] != no_index)
                                                       visit(node, other % nodes);
                                               });
            }
        }
    }

    Network on_nodes(const std::vector<Index>& kept) const {
        const NetworkMetadata& old = network_.metadata();
        Names node_labels;
        Names layer_labels;
        NetworkMetadata metadata{.interlayer_directed = old.interlayer_directed};
        for (const Index node : kept) node_labels.push_back((*old.nodes)[node]);
        for (const Index layer : layers_) {
            layer_labels.push_back((*old.layers)[layer]);
            metadata.layer_directed.push_back(old.layer_directed[layer]);
        }
        metadata.nodes =
            kept.size() == network_.nodes() ? old.nodes : make_labels(std::move(node_labels));
        metadata.layers = make_labels(std::move(layer_labels));
        if (old.coordinates) {
            std::vector<Coordinates> coordinates(kept.size());
            std::ranges::transform(kept, coordinates.begin(),
                                   [&](Index node) { return (*old.coordinates)[node]; });
            metadata.coordinates =
                std::make_shared<const std::vector<Coordinates>>(std::move(coordinates));
        }

        const Index nodes = metadata.node_count();
        const std::vector<Index> new_node = positions_among(kept, network_.nodes());
        const auto old_row = [&](Index row) {
            return layers_[row / nodes] * network_.nodes() + kept[row % nodes];
        };
        Csr edges =
            gather_rows(metadata.replica_count(), nodes, [&](Index row, RowEntries& entries) {
                network_.intralayer().for_each(old_row(row), [&](Index other, double weight) {
                    if (new_node[other] != no_index) entries.emplace_back(new_node[other], weight);
                });
            });
        Csr interlayer = gather_rows(
            metadata.replica_count(), metadata.replica_count(),
            [&](Index row, RowEntries& entries) {
                network_.interlayer().for_each(old_row(row), [&](Index other, double weight) {
                    const Index layer = new_layer_[other / network_.nodes()];
                    const Index node = new_node[other % network_.nodes()];
                    if (layer != no_index && node != no_index)
                        entries.emplace_back(layer * nodes + node, weight);
                });
            });
        return Network(std::move(metadata), std::move(edges), std::move(interlayer))
            .with_coupling(layers_.size() > 1 ? network_.coupling().on_layers(new_layer_)
                                              : Coupling{});
    }

private:
    const Network& network_;
    std::vector<Index> layers_;
    std::vector<Index> new_layer_;
};

Result select_part(Context& context) {
    const Network& network = context.network();
    std::vector<Index> layers(network.layers());
    std::iota(layers.begin(), layers.end(), 0);
    if (context.params.find("layers") != nullptr)
        layers = context.selection("layers", Axis::layers);
    if (const auto* listed = context.params.find<Value::List>("layers");
        listed != nullptr && listed->size() > layers.size())
        context.warn("'layers' names a layer twice, and it is kept once");
    if (network.coupling().kind == Coupling::Kind::chain &&
        std::ranges::adjacent_find(layers, [](Index a, Index b) { return b != a + 1; }) !=
            layers.end()) {
        context.warn(
            "the coupling now joins the layers that are neighbours in the new order; to make that "
            "plain, select first and couple after");
    }
    const Subnetwork part(network, layers);

    NodeMask selected = named_nodes(context);
    NodeMask before;
    for (auto hops = context.params.get<std::int64_t>("hops"); hops > 0 && selected != before;
         --hops) {
        before = selected;
        part.for_each_pair([&](Index a, Index b) {
            if (before[a] != before[b]) selected[a] = selected[b] = 1;
        });
    }
    if (context.params.get<bool>("drop_isolated")) {
        before = std::exchange(selected, NodeMask(network.nodes()));
        part.for_each_pair([&](Index a, Index b) {
            if (before[a] != 0 && before[b] != 0) selected[a] = selected[b] = 1;
        });
    }
    std::vector<Index> kept;
    for (Index node = 0; node < network.nodes(); ++node) {
        if (selected[node] != 0) kept.push_back(node);
    }
    if (kept.empty())
        throw Error("no node is left; choose more nodes or layers, or set drop_isolated = false");
    return {part.on_nodes(kept)};
}

void check_select(const StepCheck& check) {
    if (check.params.find("by") != nullptr && check.params.find<std::string>("nodes") == nullptr)
        check.error("by", "'by' names a column, so 'nodes' must name a table");
    if (check.params.get<std::int64_t>("hops") > 0 && check.params.find("nodes") == nullptr)
        check.error("hops", "'hops' needs 'nodes' to start from");
}

}  // namespace

Op select_op() {
    return {
        .name = "select",
        .kind = StepKind::transform,
        .help = "Keeps some layers, in the order given, and the subnetwork on some nodes.",
        .params =
            {network_input(),
             {.name = "layers", .type = ParamType::layers, .help = "Left out: all."},
             {.name = "nodes", .type = ParamType::nodes, .help = "Left out: all."},
             {.name = "by",
              .help = "A column of the table in nodes, such as in_lvc. Only rows where it is not "
                      "0, false or empty count."},
             {.name = "hops",
              .type = ParamType::integer,
              .help =
                  "Also keep nodes this many steps away in the chosen layers, in either direction.",
              .default_value = {std::int64_t{0}},
              .low = Bound{0}},
             {.name = "drop_isolated",
              .type = ParamType::boolean,
              .help =
                  "Whether to drop nodes that are left without an intralayer or interlayer edge.",
              .default_value = {false}}},
        .gives_network = true,
        .check = check_select,
        .run = select_part};
}

}  // namespace muxflow::host
