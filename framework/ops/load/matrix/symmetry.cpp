#include "ops/load/matrix/symmetry.hpp"

#include <cmath>
#include <numeric>

namespace muxflow::host {
namespace {

/// A Triangle holds the cells on one side of the diagonal, grouped by their smaller end.
struct Triangle {
    std::vector<std::size_t> starts;
    std::vector<Index> others;
    std::vector<double> weights;
    double largest = 0;

    Triangle(const std::vector<EdgeBatch>& cells, Index nodes, bool upper)
        : starts(std::size_t{nodes} + 2) {
        const auto for_each_cell = [&](auto visit) {
            for (const EdgeBatch& batch : cells) {
                for (std::size_t k = 0; k < batch.edges().size(); ++k) {
                    const ListedEdge& cell = batch.edges()[k];
                    if (cell.source != cell.target && (cell.source < cell.target) == upper)
                        visit(std::min(cell.source, cell.target),
                              std::max(cell.source, cell.target), batch.weight(k));
                }
            }
        };
        for_each_cell(
            [&](std::size_t low, Index /*high*/, double /*weight*/) { ++starts[low + 2]; });
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        others.resize(starts.back());
        weights.resize(starts.back());
        for_each_cell([&](std::size_t low, Index high, double weight) {
            others[starts[low + 1]] = high;
            weights[starts[low + 1]++] = weight;
            largest = std::max(largest, std::abs(weight));
        });
    }

    std::span<const Index> others_of(Index node) const {
        return std::span(others).subspan(starts[node], starts[node + 1] - starts[node]);
    }
    void add_row(Index node, std::vector<double>& row) const {
        for (std::size_t k = starts[node]; k < starts[node + 1]; ++k) row[others[k]] += weights[k];
    }
};

}  // namespace

Symmetry symmetry_of(const std::vector<EdgeBatch>& cells, Index nodes) {
    const Triangle upper(cells, nodes, true);
    const Triangle lower(cells, nodes, false);
    if (upper.others.empty() && lower.others.empty()) return Symmetry::diagonal;
    if (upper.others.empty() || lower.others.empty()) return Symmetry::triangular;
    // Single precision leaves about seven digits of the largest correlation.
    const double scale = std::min(std::max(upper.largest, lower.largest), 1.0);
    std::vector<double> above(nodes);
    std::vector<double> below(nodes);
    Symmetry found = Symmetry::up_to_rounding;
    for (Index node = 0; node < nodes; ++node) {
        upper.add_row(node, above);
        lower.add_row(node, below);
        for (const Triangle* side : {&upper, &lower}) {
            for (const Index other : side->others_of(node)) {
                const double size = std::max(std::abs(above[other]), std::abs(below[other]));
                const double difference =
                    std::abs(std::exchange(above[other], 0) - std::exchange(below[other], 0));
                if (difference > std::max(1e-2 * size, 1.1e-3 * scale)) return Symmetry::none;
                if (difference > std::max(1e-5 * size, 1e-6 * scale)) found = Symmetry::nearly;
            }
        }
    }
    return found;
}

}  // namespace muxflow::host
