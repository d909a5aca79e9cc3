#include "ops/report/groups.hpp"

#include "base/numbers.hpp"
#include "data/table/ranking.hpp"
#include "ops/report/plot/bars.hpp"
#include "ops/report/plot/colours.hpp"
#include "ops/report/plot/grid.hpp"
#include "ops/report/plots.hpp"

namespace muxflow::host::report {
namespace {

Picture draw_sizes(const TableView& view, const Column& column) {
    constexpr std::size_t most = 20;
    const Groups groups(view, column);
    const Columns masks = view.with_hint(Hint::mask);
    plot::Bars chart{column.name,
                     (masks.empty() ? "" : masks.front()->name + " ") +
                         (view.keys().size() == 1 ? view.row_title() + "s" : "replicas")};
    for (std::size_t rank = 0; rank < std::min(most, groups.names.size()); ++rank)
        chart.bars.push_back(
            {groups.names[rank],
             {{static_cast<double>(groups.sizes[rank]), plot::category_colour(rank)}}});
    return {draw(chart), fmt::format("The size of each {}.", column.name),
            left_out_note(chart.bars.size(), groups.names.size(), "groups, the largest,")};
}

Picture draw_set_sizes(const TableView& view) {
    plot::Bars chart{"",
                     fmt::format("{}s, of {}", view.row_title(), format_count(view.table().rows))};
    for (const Column* column : view.groups()) {
        const auto count = std::ranges::count(std::get<IntegerCells>(column->cells), 1);
        chart.bars.push_back({column->name, {{static_cast<double>(count), plot::accent}}});
    }
    return {draw(chart), "How many belong to each set."};
}

/// Returns the nodes that are in some group, sorted by the group that they are in most often, and
/// then layer by layer.
std::vector<std::size_t> nodes_by_group(const std::vector<std::vector<Index>>& ranks_by_node) {
    std::vector<std::size_t> order;
    std::vector<Index> usual(ranks_by_node.size(), no_index);
    for (std::size_t node = 0; node < usual.size(); ++node) {
        std::vector<Index> own = ranks_by_node[node];
        std::erase(own, no_index);
        if (own.empty()) continue;
        std::ranges::sort(own);
        usual[node] = std::ranges::max(own, {}, [&](Index rank) {
            return std::ranges::upper_bound(own, rank) - std::ranges::lower_bound(own, rank);
        });
        order.push_back(node);
    }
    std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
        return std::tie(usual[a], ranks_by_node[a]) < std::tie(usual[b], ranks_by_node[b]);
    });
    return order;
}

Picture draw_membership(const TableView& view, const Column& column) {
    constexpr std::size_t most_nodes = 800;
    constexpr std::size_t most_layers = 400;
    const Groups groups(view, column);
    const LabelCells nodes = categories_of(*view.column("node"));
    const LabelCells layers = categories_of(*view.column("layer"));
    const std::size_t layer_count = std::min(most_layers, layers.labels->size());
    const std::size_t stride = (nodes.labels->size() - 1) / most_nodes + 1;
    std::vector<std::vector<Index>> ranks((nodes.labels->size() - 1) / stride + 1,
                                          std::vector<Index>(layer_count, no_index));
    for (std::size_t row = 0; row < groups.ranks.size(); ++row) {
        const Index node = nodes.codes[row];
        if (node != no_index && node % stride == 0 && layers.codes[row] < layer_count)
            ranks[node / stride][layers.codes[row]] = groups.ranks[row];
    }
    std::vector<std::size_t> order = nodes_by_group(ranks);
    if (order.empty()) order = {0};

    plot::CategoryGrid chart{{"layer", "node"}, {}, groups.legend()};
    for (const std::size_t node : order)
        chart.labels.columns.push_back((*nodes.labels)[node * stride]);
    for (std::size_t layer = 0; layer < layer_count; ++layer) {
        chart.labels.rows.push_back((*layers.labels)[layer]);
        for (const std::size_t node : order) {
            const Index rank = ranks[node][layer];
            const auto shade =
                static_cast<std::uint8_t>(std::min<Index>(rank, plot::categories.size()));
            chart.ranks.push_back(rank == no_index ? plot::CategoryGrid::empty : shade);
        }
    }
    return {draw(chart),
            fmt::format("Each node's {} in each layer; white where it has none.", column.name),
            left_out_note(ranks.size(), nodes.labels->size(), "nodes, taken evenly,") +
                left_out_note(layer_count, layers.labels->size(), "layers")};
}

}  // namespace

Groups::Groups(const TableView& view, const Column& column) : title(column.name) {
    LabelCells cells = categories_of(column);
    const Columns masks = view.with_hint(Hint::mask);
    std::vector<std::size_t> counts(cells.labels->size());
    for (std::size_t row = 0; row < cells.codes.size(); ++row) {
        if (!masks.empty() && masks.front()->number(row) == 0) cells.codes[row] = no_index;
        if (cells.codes[row] != no_index) ++counts[cells.codes[row]];
    }
    std::vector<Index> rank_of(counts.size());
    for (const std::size_t code :
         highest(counts.size(), counts.size(), [&](std::size_t k) { return counts[k]; })) {
        if (counts[code] == 0) break;
        rank_of[code] = static_cast<Index>(names.size());
        names.push_back((*cells.labels)[code]);
        sizes.push_back(counts[code]);
    }
    ranks = std::move(cells.codes);
    for (Index& rank : ranks) rank = rank == no_index ? rank : rank_of[rank];
}

plot::Legend Groups::legend() const {
    plot::Legend legend{title};
    const std::size_t coloured = std::min(names.size(), plot::categories.size());
    for (std::size_t rank = 0; rank < coloured; ++rank)
        legend.entries.push_back({names[rank], plot::category_colour(rank)});
    if (coloured < names.size())
        legend.entries.push_back({counted(names.size() - coloured, "other"), plot::grey});
    return legend;
}

void add_group_plots(const TableView& view, Plots& plots) {
    const bool of_replicas = view.has_keys({"node", "layer"});
    if (!of_replicas && view.keys().size() != 1) return;
    const auto has_labels = [](const Column* key) { return !categories_of(*key).labels->empty(); };
    const bool of_sets = !of_replicas && view.holds_sets();
    if (of_sets) plots.push_back({"sizes", &view, "", [&] { return draw_set_sizes(view); }});
    for (const Column* column : view.groups()) {
        plots.push_back({"sizes", &view, column->name,
                         [&view, column] { return draw_sizes(view, *column); }, of_sets});
        if (of_replicas && std::ranges::all_of(view.keys(), has_labels))
            plots.push_back({"membership", &view, column->name,
                             [&view, column] { return draw_membership(view, *column); }});
    }
}

}  // namespace muxflow::host::report
