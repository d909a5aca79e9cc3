// Matrices become layers: their rows and columns are matched to nodes, and their symmetry gives the
// direction.
#include "base/numbers.hpp"
#include "base/parallel.hpp"
#include "base/process/machine.hpp"
#include "op/merging.hpp"
#include "ops/load/label_list.hpp"
#include "ops/load/label_warnings.hpp"
#include "ops/load/matrix/layer_matrix.hpp"
#include "ops/load/matrix/symmetry.hpp"
#include "ops/load/text_loader.hpp"

namespace muxflow::host {
namespace {

Names counted_labels(std::string_view prefix, std::uint64_t count, int first) {
    Names labels;
    for (std::uint64_t k = 0; k < count; ++k)
        labels.push_back(fmt::format("{}{}", prefix, k + first));
    return labels;
}

bool has_labels(const LayerMatrix& matrix) {
    return !matrix.row_labels.empty() || !matrix.column_labels.empty();
}

/// Nodes without labels can be matched only by their position.
void check_comparable(const std::vector<LayerMatrix>& matrices, bool has_node_list) {
    const auto bare = std::ranges::find_if_not(matrices, has_labels);
    if (bare == matrices.end()) return;
    for (const LayerMatrix& matrix : matrices) {
        if (has_labels(matrix) && !has_node_list)
            throw Error("{} has labels and {} has none; list the nodes of the second in 'nodes'",
                        matrix.origin, bare->origin);
        if (!has_labels(matrix) && (matrix.rows != bare->rows || matrix.columns != bare->columns))
            throw Error(
                "{} is {} × {}, but {} is {} × {}; without labels, all matrices must have the same "
                "nodes",
                matrix.origin, matrix.rows, matrix.columns, bare->origin, bare->rows,
                bare->columns);
    }
    check_replica_limit(std::max(bare->rows, bare->columns), matrices.size());
    require_memory(250.0 * static_cast<double>(bare->rows + bare->columns),
                   "naming the rows and columns", "check the size of the matrix");
}

void warn_of_totals(const LayerMatrix& matrix, Context& context) {
    static const Names words{"total",   "totals",  "sum",       "sums",       "grand total",
                             "rowsums", "colsums", "abundance", "abundance\""};
    for (const Names* side : {&matrix.row_labels, &matrix.column_labels}) {
        const auto found = std::ranges::find_if(
            *side, [](const std::string& label) { return contains(words, lowercase(label)); });
        if (found != side->end())
            return context.warn(fmt::format(
                "{}: '{}' was read as a node; if it holds the sums of the others, remove it",
                matrix.origin, *found));
    }
}

/// NodeMatcher turns the rows and columns of one matrix after another into nodes.
class NodeMatcher {
public:
    explicit NodeMatcher(Context& context)
        : context_(context), incidence_(context.params.find<bool>("incidence")) {
        if (const auto* path = context.params.find<std::string>("nodes"))
            list_ = read_node_names(*path, context);
        if (list_) positions_of(list_->labels);
    }

    const std::optional<LabelList>& list() const { return list_; }
    const Names& nodes() const { return nodes_.names(); }
    /// Tells whether no node is both a row and a column of the last matrix.
    bool is_incidence() const { return is_incidence_; }

    void match(LayerMatrix& matrix) {
        const bool bare = !has_labels(matrix);
        if (!bare || !last_was_bare_) {
            complete_labels(matrix);
            rows_ = positions_of(matrix.row_labels);
            columns_ = positions_of(matrix.column_labels);
        }
        last_was_bare_ = bare;
        for (EdgeBatch& batch : matrix.cells) {
            for (ListedEdge& cell : batch.edges())
                cell = {rows_[cell.source], columns_[cell.target]};
        }
    }

private:
    std::vector<Index> positions_of(const Names& labels) {
        std::vector<Index> positions;
        for (const std::string& label : labels) positions.push_back(nodes_.add(label));
        return positions;
    }

    void complete_labels(LayerMatrix& matrix) {
        is_incidence_ = incidence_ != nullptr && *incidence_;
        const bool complete = !matrix.row_labels.empty() && !matrix.column_labels.empty();
        if (!complete && !is_incidence_ && matrix.rows != matrix.columns)
            throw Error(
                "{} has {} and {} of numbers; an adjacency matrix is square. If rows and columns "
                "are different nodes, set incidence = true",
                matrix.origin, counted(matrix.rows, "row"), counted(matrix.columns, "column"));
        if (list_ && !has_labels(matrix)) return label_by_position(matrix, *list_);
        if (!has_labels(matrix))
            context_.note(fmt::format(
                "the nodes are numbered from {}; 'nodes' can name a file with their labels",
                first_number_.value_or(matrix.first_number)));
        // All matrices are numbered like the first.
        first_number_ = first_number_.value_or(matrix.first_number);
        if (matrix.row_labels.empty())
            matrix.row_labels =
                counted_labels(is_incidence_ ? "row " : "", matrix.rows, *first_number_);
        if (matrix.column_labels.empty())
            matrix.column_labels =
                counted_labels(is_incidence_ ? "column " : "", matrix.columns, *first_number_);
        if (complete) compare_sides(matrix);
        if (list_) label_by_id(matrix, *list_);
    }

    void label_by_position(LayerMatrix& matrix, const LabelList& list) const {
        const std::uint64_t needed = matrix.rows + (is_incidence_ ? matrix.columns : 0);
        if (list.labels.size() != needed)
            throw Error("{} lists {}, but {} has {}; list one for each row{}", list.origin,
                        counted(list.labels.size(), "node"), matrix.origin, format_count(needed),
                        is_incidence_ ? ", and then one for each column" : "");
        matrix.row_labels.assign(list.labels.begin(),
                                 list.labels.begin() + static_cast<std::ptrdiff_t>(matrix.rows));
        matrix.column_labels.assign(list.labels.end() - static_cast<std::ptrdiff_t>(matrix.columns),
                                    list.labels.end());
    }

    static void label_by_id(LayerMatrix& matrix, const LabelList& list) {
        const LabelIndex by_id(list.ids);
        const LabelIndex by_label(list.labels);
        for (Names* side : {&matrix.row_labels, &matrix.column_labels}) {
            for (std::string& label : *side) {
                const Index node =
                    by_id.find(label) != no_index ? by_id.find(label) : by_label.find(label);
                if (node == no_index)
                    throw Error("{}: the node '{}' is not in {}; add it there", matrix.origin,
                                printable(label), list.origin);
                label = list.labels[node];
            }
        }
    }

    void compare_sides(LayerMatrix& matrix) {
        const LabelIndex row_of(matrix.row_labels);
        Names only_columns;
        std::ranges::copy_if(
            matrix.column_labels, std::back_inserter(only_columns),
            [&](const std::string& label) { return row_of.find(label) == no_index; });
        const std::size_t shared = matrix.columns - only_columns.size();
        if (shared == 0) {
            if (incidence_ == nullptr)
                context_.note(fmt::format(
                    "{}: rows and columns have different labels, so it is an incidence matrix",
                    matrix.origin));
            is_incidence_ = true;
        } else if (is_incidence_) {
            for (std::string& label : matrix.row_labels) label.insert(0, "row ");
            for (std::string& label : matrix.column_labels) label.insert(0, "column ");
        } else if (incidence_ == nullptr && shared < std::max(matrix.rows, matrix.columns)) {
            const std::string problem = fmt::format(
                "{} has {} and {}, which share {}", matrix.origin, counted(matrix.rows, "row"),
                counted(matrix.columns, "column"), counted(shared, "label"));
            if (parse_integer(matrix.row_labels.front()) &&
                parse_integer(matrix.column_labels.front()))
                throw Error(
                    "{}; set incidence = true if row 1 and column 1 are different nodes, and else "
                    "false",
                    problem);
            context_.warn(fmt::format(
                "{}{}; correct any slip in the labels, or set incidence = false to confirm that a "
                "shared label is one node",
                problem,
                only_columns.empty()
                    ? ""
                    : fmt::format(" ('{}' has no row)", printable(only_columns.front()))));
        }
    }

    Context& context_;
    const bool* incidence_;
    std::optional<LabelList> list_;
    LabelCollector nodes_;
    std::optional<int> first_number_;
    std::vector<Index> rows_;
    std::vector<Index> columns_;
    bool last_was_bare_ = false;
    bool is_incidence_ = false;
};

/// An incidence matrix counts as symmetric. A matrix without edges follows the others.
std::vector<std::uint8_t> directions_by_symmetry(const std::vector<Symmetry>& symmetries,
                                                 const std::vector<LayerMatrix>& matrices,
                                                 const Names& layers, Context& context) {
    const auto is_directed = [](Symmetry symmetry) { return symmetry > Symmetry::up_to_rounding; };
    std::vector<std::uint8_t> directed;
    Names named;
    const bool any = std::ranges::any_of(symmetries, is_directed);
    for (std::size_t layer = 0; layer < symmetries.size(); ++layer) {
        directed.push_back(
            (symmetries[layer] == Symmetry::diagonal ? any : is_directed(symmetries[layer])) ? 1
                                                                                             : 0);
        if (directed.back() != 0) named.push_back(layers[layer]);
    }
    for (const auto& [symmetry, words] :
         {std::pair{Symmetry::nearly, "is nearly symmetric"},
          {Symmetry::triangular, "has all edges on one side of its diagonal"}}) {
        if (const auto found = std::ranges::find(symmetries, symmetry); found != symmetries.end())
            context.warn(
                fmt::format("{} {}, and was read as directed; set directed = false or true",
                            matrices[found - symmetries.begin()].origin, words));
    }
    if (any && named.size() < layers.size())
        context.note(
            fmt::format("the symmetric layers are undirected, and {} directed; 'directed' sets one "
                        "rule for all",
                        list_of(named, "and")));
    return directed;
}

template <class Keep>
void keep_cells(EdgeBatch& batch, Index layer, Keep keep) {
    EdgeBatch kept;
    for (std::size_t k = 0; k < batch.edges().size(); ++k) {
        const ListedEdge& cell = batch.edges()[k];
        if (keep(cell)) kept.add({cell.source, cell.target, layer, layer}, batch.weight(k));
    }
    batch = std::move(kept);
}

}  // namespace

Network network_of_matrices(std::vector<LayerMatrix> matrices, Names layers, Context& context) {
    NodeMatcher matcher(context);
    check_comparable(matrices, matcher.list().has_value());
    std::vector<bool> is_incidence;
    for (LayerMatrix& matrix : matrices) {
        warn_of_totals(matrix, context);
        matcher.match(matrix);
        is_incidence.push_back(matcher.is_incidence());
    }
    check_replica_limit(matcher.nodes().size(), layers.size());
    const auto* directed = context.params.find<bool>("directed");
    NetworkMetadata metadata =
        NetworkMetadata::uniform(make_labels(matcher.nodes()), make_labels(std::move(layers)),
                                 directed != nullptr && *directed);
    label_warnings(*metadata.nodes, *metadata.layers, context);
    if (const auto& list = matcher.list();
        list && list->coordinates.size() == metadata.node_count())
        metadata.coordinates = std::make_shared<const std::vector<Coordinates>>(list->coordinates);

    std::vector<Symmetry> symmetries(matrices.size(), Symmetry::up_to_rounding);
    for_each_task(directed != nullptr && *directed ? 0 : matrices.size(), [&](std::size_t layer) {
        if (!is_incidence[layer])
            symmetries[layer] = symmetry_of(matrices[layer].cells, metadata.node_count());
    });
    if (directed == nullptr)
        metadata.layer_directed =
            directions_by_symmetry(symmetries, matrices, *metadata.layers, context);
    metadata.interlayer_directed = !contains(metadata.layer_directed, 0);
    apply_directed_layers(context.params, metadata);

    const bool keeps_loops = context.params.get<bool>("loops");
    std::size_t loops = 0;
    std::vector<EdgeBatch> batches;
    for (Index layer = 0; layer < matrices.size(); ++layer) {
        const bool half_is_enough =
            metadata.layer_directed[layer] == 0 && symmetries[layer] == Symmetry::up_to_rounding &&
            !is_incidence[layer] && context.params.find("both_ways") == nullptr;
        for (EdgeBatch& batch : matrices[layer].cells) {
            keep_cells(batch, layer, [&](const ListedEdge& cell) {
                loops += cell.source == cell.target ? 1 : 0;
                return cell.source == cell.target ? keeps_loops
                                                  : cell.source < cell.target || !half_is_enough;
            });
            batches.push_back(std::move(batch));
        }
    }
    if (loops > 0 && keeps_loops)
        context.note(fmt::format("the diagonal gave {}; loops = false leaves it out",
                                 counted(loops, "self-loop")));
    return merge_unplaced_edges(metadata, std::move(batches), context.params, context);
}

}  // namespace muxflow::host
