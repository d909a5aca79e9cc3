#include "report/node_styles.hpp"

#include "plot/colours.hpp"
#include "report/groups.hpp"
#include "support/numbers.hpp"

namespace muxflow::host::report {
namespace {

struct Candidate {
    const Sheet* sheet;
    const Column* column;

    std::string full_name() const { return sheet->input().spec.step + "." + column->name; }
};

/// Its position in `labels` for each row; no_index where it has none.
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
                                      const std::vector<StepSheets>& steps) {
    std::vector<Candidate> found;
    for (const StepSheets& step : steps) {
        for (const Sheet& sheet : step.sheets) {
            const bool fits = sheet.has_keys({"node"}) ||
                              (param == "colour" && sheet.has_keys({"node", "layer"}));
            if (!fits || !sheet.is_of_first_run()) continue;
            for (const Column& column : sheet.table().columns) {
                const bool real = std::holds_alternative<RealCells>(column.cells);
                if (!column.key() && (param == "colour" ? !real : column.numeric()))
                    found.push_back({&sheet, &column});
            }
        }
    }
    return found;
}

/// 2 if it was found on this network, and 1 if on the same edges with another coupling. Without a
/// pipeline there is no telling, and the caller chose the tables.
int nearness(const Context& context, const Input& network, const Sheet& sheet) {
    if (!context.story) return 1;
    const StepStory& source = *find_named(context.story->steps, sheet.input().spec.step);
    if (source.input == network.spec.step) return 2;
    return source.edges_of == find_named(context.story->steps, network.spec.step)->edges_of ? 1 : 0;
}

std::optional<Candidate> choose(const std::string& param, Context& context, const Input& network,
                                const std::vector<StepSheets>& steps) {
    const auto* wanted = context.params.find<std::string>(param);
    std::optional<Candidate> best;
    int best_nearness = wanted != nullptr ? -1 : 0;
    Names names;
    for (const Candidate& candidate : candidates_for(param, steps)) {
        names.push_back(candidate.full_name());
        const Sheet& sheet = *candidate.sheet;
        const int own = nearness(context, network, sheet);
        if (own <= best_nearness) continue;
        const bool usual = param == "colour"
                               ? contains(sheet.groups(), candidate.column) && !sheet.holds_sets()
                               : contains(sheet.telling_amounts(), candidate.column);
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

NodeStyles::NodeStyles(Context& context, const Input& network, const std::vector<StepSheets>& steps)
    : network_(*network.network), scores_(network_.nodes()) {
    if (const auto score = choose("size", context, network, steps)) {
        take_scores(*score->sheet, *score->column);
        sources_ = fmt::format(" Size: {}.", score->full_name());
        are_swept_ = score->sheet->swept();
    } else {
        take_degrees();
    }
    for (const double score : scores_) range_.include(score);
    const auto groups = choose("colour", context, network, steps);
    if (groups && take_groups(*groups->sheet, *groups->column)) {
        sources_ += fmt::format(" Colour: {}.", groups->full_name());
        are_swept_ = are_swept_ || groups->sheet->swept();
    } else if (groups) {
        context.warn(
            fmt::format("{} is about other nodes or layers than those drawn, so it gives no "
                        "colours; draw its own network",
                        groups->full_name()));
    }
}

void NodeStyles::take_scores(const Sheet& sheet, const Column& column) {
    size_title_ = column.name;
    std::ranges::fill(scores_, no_real);
    const std::vector<Index> nodes = positions_in(*network_.frame().nodes, *sheet.column("node"));
    for (std::size_t row = 0; row < nodes.size(); ++row) {
        if (nodes[row] != no_index) scores_[nodes[row]] = column.number(row);
    }
}

void NodeStyles::take_degrees() {
    size_title_ = "edges";
    for (Index replica = 0; replica < network_.replicas(); ++replica) {
        if (replica % 65536 == 0) throw_if_interrupted();
        const bool directed = network_.frame().layer_directed[replica / network_.nodes()] != 0;
        network_.edges().for_each(replica, [&](Index other, double /*weight*/) {
            ++scores_[replica % network_.nodes()];
            if (directed) ++scores_[other];
        });
    }
}

bool NodeStyles::take_groups(const Sheet& sheet, const Column& column) {
    const Groups groups(sheet, column);
    const std::vector<Index> nodes = positions_in(*network_.frame().nodes, *sheet.column("node"));
    // The one layer of an aggregate stands for all.
    const bool by_layer =
        sheet.keys().size() == 2 && categories_of(*sheet.column("layer")).labels->size() > 1;
    const std::vector<Index> layers =
        by_layer ? positions_in(*network_.frame().layers, *sheet.column("layer"))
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
