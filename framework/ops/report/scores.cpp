// Plots a value for each node, layer or other thing with a name: rankings, shares and
// distributions.
#include <numeric>

#include "data/table/ranking.hpp"
#include "ops/report/plot/bars.hpp"
#include "ops/report/plot/colours.hpp"
#include "ops/report/plots.hpp"

namespace muxflow::host::report {
namespace {

constexpr std::size_t top_count = 15;
constexpr std::size_t most_bars = 40;

std::string spread_caption(const TableView& view, const Column& column) {
    const Column* spreads = view.spread_column(column);
    const bool any = spreads != nullptr && spreads->number(highest_rows(*spreads, 1).front()) > 0;
    return any ? fmt::format(" Lines show ± {}.", spreads->name) : "";
}

plot::Bars bars_of(const TableView& view, const Column& column,
                   const std::vector<std::size_t>& rows) {
    plot::Bars chart{view.row_title(), column.name};
    for (const std::size_t row : rows)
        chart.bars.push_back(
            {view.row_label(row), {{column.number(row), plot::accent}}, view.spread(column, row)});
    return chart;
}

Picture draw_ranking(const TableView& view, const Column& column) {
    return {draw(bars_of(view, column, highest_rows(column, top_count))),
            "Highest " + column_caption(view, column) + spread_caption(view, column)};
}

Picture draw_all_bars(const TableView& view, const Column& column) {
    std::vector<std::size_t> rows = highest_rows(column, most_bars);
    if (rows.size() == column.size()) std::ranges::sort(rows);
    return {draw(bars_of(view, column, rows)),
            column_caption(view, column) + spread_caption(view, column),
            left_out_note(rows.size(), column.size(), "rows, the highest,")};
}

Picture draw_distribution(const TableView& view, const Column& column) {
    plot::Histogram chart{column.name, view.keys().size() == 1 ? view.row_title() + "s" : "rows",
                          std::vector<double>(column.size())};
    for (std::size_t row = 0; row < column.size(); ++row) chart.values[row] = column.number(row);
    return {draw(chart), fmt::format("The distribution of {}.", column.name)};
}

/// Finds what each layer adds to the scores of the top nodes.
class LayerShares {
public:
    LayerShares(const TableView& nodes, const Column& score, const TableView& replicas)
        : chart_(bars_of(nodes, score, highest_rows(score, top_count))),
          layers_(categories_of(*replicas.column("layer"))),
          parts_(chart_.bars.size(), std::vector<double>(layers_.labels->size())) {
        const LabelCells owners = categories_of(*replicas.column("node"));
        std::vector<std::vector<double>*> parts_of(owners.labels->size());
        for (std::size_t bar = 0; bar < parts_.size(); ++bar) {
            const auto owner = std::ranges::find(*owners.labels, chart_.bars[bar].label);
            if (owner != owners.labels->end())
                parts_of[owner - owners.labels->begin()] = &parts_[bar];
        }
        const Column& values = *replicas.column(score.name);
        for (std::size_t row = 0; row < values.size(); ++row) {
            if (owners.codes[row] == no_index || layers_.codes[row] == no_index) continue;
            if (std::vector<double>* parts = parts_of[owners.codes[row]])
                (*parts)[layers_.codes[row]] = values.number(row);
        }
    }

    /// Tells whether the shares sum to the scores. They do not if a node's score is, say, the
    /// largest of its replicas' values.
    bool add_up() const {
        for (std::size_t bar = 0; bar < parts_.size(); ++bar) {
            const double sum = sum_of(bar) * factor();
            if (!(std::abs(sum - score_of(bar)) <= 1e-6 * score_of(0)) ||
                std::ranges::min(parts_[bar]) < 0)
                return false;
        }
        return true;
    }

    plot::Bars chart() const {
        std::vector<std::size_t> coloured =
            highest(layers_.labels->size(), plot::categories.size(), [&](std::size_t layer) {
                double sum = 0;
                for (const std::vector<double>& parts : parts_) sum += parts[layer];
                return sum;
            });
        std::ranges::sort(coloured);
        plot::Bars stacked = chart_;
        stacked.legend.title = "layer";
        for (std::size_t rank = 0; rank < coloured.size(); ++rank)
            stacked.legend.entries.push_back(
                {(*layers_.labels)[coloured[rank]], plot::category_colour(rank)});
        for (std::size_t bar = 0; bar < parts_.size(); ++bar) {
            std::vector<plot::Bar::Part>& parts = stacked.bars[bar].parts = {};
            double rest = score_of(bar);
            for (const std::size_t layer : coloured) {
                const plot::LegendEntry& entry = stacked.legend.entries[parts.size()];
                parts.push_back({parts_[bar][layer] * factor(), entry.colour, entry.name});
                rest -= parts.back().value;
            }
            if (rest > 1e-6 * score_of(0)) parts.push_back({rest, plot::grey, "others"});
        }
        if (coloured.size() < layers_.labels->size())
            stacked.legend.entries.push_back({"others", plot::grey});
        return stacked;
    }

private:
    double score_of(std::size_t bar) const { return chart_.bars[bar].parts.front().value; }
    double sum_of(std::size_t bar) const {
        return std::accumulate(parts_[bar].begin(), parts_[bar].end(), 0.0);
    }
    double factor() const { return score_of(0) / sum_of(0); }

    plot::Bars chart_;
    LabelCells layers_;
    std::vector<std::vector<double>> parts_;  ///< The parts are indexed by bar and layer.
};

/// Returns whether the scores have shares.
bool add_shares(const StepTables& step, const TableView& view, const Column& score, Plots& plots) {
    const auto replicas = std::ranges::find_if(step.views, [&](const TableView& other) {
        return other.has_keys({"node", "layer"}) && other.column(score.name) != nullptr &&
               other.table().rows > view.table().rows;
    });
    if (!view.has_keys({"node"}) || replicas == step.views.end()) return false;
    const LayerShares shares(view, score, *replicas);
    if (!shares.add_up()) return false;
    plots.push_back({"shares", &view, score.name, [&, chart = shares.chart()] {
                         return Picture{draw(chart),
                                        fmt::format("Highest {} Colours show each layer's share.",
                                                    column_caption(view, score))};
                     }});
    return true;
}

}  // namespace

void add_score_plots(const StepTables& step, const TableView& view, Plots& plots) {
    const Columns keys = view.keys();
    const bool of_nodes = view.has_keys({"node"}) || view.has_keys({"node", "layer"});
    if (!of_nodes && (keys.size() != 1 || !view.is_nominal(*keys.front()))) return;
    for (const Column* column : view.amounts()) {
        const auto add = [&](const char* kind, auto draw_it, bool optional) {
            plots.push_back({kind, &view, column->name,
                             [&view, column, draw_it] { return draw_it(view, *column); },
                             optional});
        };
        if (of_nodes) {
            add("ranking", draw_ranking, add_shares(step, view, *column, plots));
        } else {
            add("ranking", draw_all_bars, false);
        }
        add("distribution", draw_distribution, !of_nodes && column->size() <= most_bars);
    }
}

}  // namespace muxflow::host::report
