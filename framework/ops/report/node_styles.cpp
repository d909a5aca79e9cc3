#include "ops/report/node_styles.hpp"

#include "base/numbers.hpp"
#include "ops/report/groups.hpp"
#include "ops/report/plot/colours.hpp"

namespace muxflow::host::report {
namespace {

struct Candidate {
    const TableView* view;
    const Column* column;

    std::string full_name() const { return view->input().spec.step + "." + column->name; }
};

/// Returns each row's position in `labels`, or no_index where it has none.
std::vector<Index> positions_in(const Names& labels, const Column& key) {
    const LabelCells cells = categories_of(key);
    const LabelIndex index(labels);
    std::vector<Index> found(cells.labels->size());
    std::ranges::transform(*cells.labels, found.begin(),
                           [&](const std::string& label) { return index.find(label); });
    std::vector<Index> positions = cells.codes;
    for (Index& position : positions) position = position == no_index ? position : found[position];
    return positions;
}

std::vector<Candidate> candidates_for(std::string_view param,
                                      const std::vector<StepTables>& steps) {
    std::vector<Candidate> found;
    for (const StepTables& step : steps) {
        for (const TableView& view : step.views) {
            const bool fits =
                view.has_keys({"node"}) || (param == "colour" && view.has_keys({"node", "layer"}));
            if (!fits || !view.is_of_first_run()) continue;
            for (const Column& column : view.table().columns) {
                const bool real = std::holds_alternative<RealCells>(column.cells);
                if (!column.key() && (param == "colour" ? !real : column.numeric()))
                    found.push_back({&view, &column});
            }
        }
    }
    return found;
}

/// Returns 2 if the table was computed on this network, and 1 if on the same edges with another
/// coupling. Without a pipeline there is no telling, and the caller chose the tables.
int nearness(const Context& context, const Input& network, const TableView& view) {
    if (!context.run_view) return 1;
    const StepView& source = *find_named(context.run_view->steps, view.input().spec.step);
    if (source.input == network.spec.step) return 2;
    return source.edges_of == find_named(context.run_view->steps, network.spec.step)->edges_of ? 1
                                                                                               : 0;
}

std::optional<Candidate> choose(const std::string& param, Context& context, const Input& network,
                                const std::vector<StepTables>& steps) {
    const auto* wanted = context.params.find<std::string>(param);
    std::optional<Candidate> best;
    int best_nearness = wanted != nullptr ? -1 : 0;
    Names names;
    for (const Candidate& candidate : candidates_for(param, steps)) {
        names.push_back(candidate.full_name());
        const TableView& view = *candidate.view;
        const int own = nearness(context, network, view);
        if (own <= best_nearness) continue;
        const bool usual = param == "colour"
                               ? contains(view.groups(), candidate.column) && !view.holds_sets()
                               : contains(view.distinct_amounts(), candidate.column);
        if (wanted != nullptr ? *wanted != candidate.column->name && *wanted != names.back()
                              : !usual)
            continue;
        best = candidate;
        best_nearness = own;
    }
    if (wanted != nullptr && !best)
        context.warn(fmt::format(
            "'{}' was ignored, since no finished input has a column '{}' that suits it{}", param,
            printable(*wanted), suggestion(*wanted, names)));
    return best;
}

}  // namespace

NodeStyles::NodeStyles(Context& context, const Input& network, const std::vector<StepTables>& steps)
    : network_(*network.network), scores_(network_.nodes()) {
    if (const auto score = choose("size", context, network, steps)) {
        take_scores(*score->view, *score->column);
        sources_ = fmt::format(" Size: {}.", score->full_name());
        are_swept_ = score->view->swept();
    } else {
        take_degrees();
    }
    for (const double score : scores_) range_.include(score);
    const auto groups = choose("colour", context, network, steps);
    if (groups && take_groups(*groups->view, *groups->column)) {
        sources_ += fmt::format(" Colour: {}.", groups->full_name());
        are_swept_ = are_swept_ || groups->view->swept();
    } else if (groups) {
        context.warn(
            fmt::format("{} is about other nodes or layers than those drawn, so it gives no "
                        "colours; draw its own network",
                        groups->full_name()));
    }
}

void NodeStyles::take_scores(const TableView& view, const Column& column) {
    size_title_ = column.name;
    std::ranges::fill(scores_, no_real);
    const std::vector<Index> nodes = positions_in(*network_.metadata().nodes, *view.column("node"));
    for (std::size_t row = 0; row < nodes.size(); ++row) {
        if (nodes[row] != no_index) scores_[nodes[row]] = column.number(row);
    }
}

void NodeStyles::take_degrees() {
    size_title_ = "edges";
    for (Index replica = 0; replica < network_.replicas(); ++replica) {
        if (replica % 65536 == 0) throw_if_interrupted();
        const bool directed = network_.metadata().layer_directed[replica / network_.nodes()] != 0;
        network_.intralayer().for_each(replica, [&](Index other, double /*weight*/) {
            ++scores_[replica % network_.nodes()];
            if (directed) ++scores_[other];
        });
    }
}

bool NodeStyles::take_groups(const TableView& view, const Column& column) {
    const Groups groups(view, column);
    const std::vector<Index> nodes = positions_in(*network_.metadata().nodes, *view.column("node"));
    // The one layer of an aggregate stands for all.
    const bool by_layer =
        view.keys().size() == 2 && categories_of(*view.column("layer")).labels->size() > 1;
    const std::vector<Index> layers =
        by_layer ? positions_in(*network_.metadata().layers, *view.column("layer"))
                 : std::vector<Index>(nodes.size());
    ranks_.assign(by_layer ? network_.replicas() : network_.nodes(), no_index);
    for (std::size_t row = 0; row < nodes.size(); ++row) {
        if (nodes[row] != no_index && layers[row] != no_index)
            ranks_[layers[row] * network_.nodes() + nodes[row]] = groups.ranks[row];
    }
    if (std::ranges::min(ranks_) == no_index) ranks_.clear();
    if (!ranks_.empty()) colour_legend_ = groups.legend();
    return !ranks_.empty();
}

double NodeStyles::radius(double score, double largest_radius) const {
    constexpr double smallest_radius = 1.6;
    if (!plot::drawable(score) || range_.high == range_.low) return smallest_radius;
    return std::max(smallest_radius,
                    largest_radius * std::sqrt((score - range_.low) / (range_.high - range_.low)));
}

plot::Colour NodeStyles::colour(Index layer, Index node) const {
    if (ranks_.empty()) return plot::accent;
    return plot::category_colour(ranks_[(layer * network_.nodes() + node) % ranks_.size()]);
}

plot::Legend NodeStyles::size_legend(double largest_radius) const {
    plot::Legend legend{size_title_};
    for (const double share : {1.0, 0.5, 0.1}) {
        double score = std::lerp(range_.low, range_.high, share);
        score = range_.whole ? std::round(score) : score;
        if (find_named(legend.entries, short_number(score, 2)) == nullptr)
            legend.entries.push_back(
                {short_number(score, 2), 0x777777, radius(score, largest_radius)});
    }
    return legend;
}

}  // namespace muxflow::host::report
