#include "information/elimination_order.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace muxflow::information {
namespace {

/// This limit keeps the tables of pairs of rows under 17 MB.
constexpr std::size_t largest_core = 2048;
/// Probes cost about as much as this many updates of an entry for each row.
constexpr std::size_t updates_a_row = 150;

}  // namespace

// The next three functions count in place of branching, since no branch here could be predicted.

void EliminationOrder::number_rows(std::span<const Edge> edges) {
    Index count = 0;
    const auto number = [&](Index node) {
        const Index row = row_of_node_[node] = std::min(row_of_node_[node], count);
        count += static_cast<Index>(row == count);
        return row;
    };
    edges_.resize(edges.size());
    for (std::size_t k = 0; k < edges.size(); ++k)
        edges_[k] = {number(edges[k].a), number(edges[k].b), edges[k].weight};
    for (const Edge& edge : edges) row_of_node_[edge.a] = row_of_node_[edge.b] = no_index;

    rows_.clear();
    rows_.resize(count);
    double squares = 0;
    for (Index k = 0; k < edges_.size(); ++k) {
        const auto [a, b, weight] = edges_[k];
        rows_[a].add(k, weight);
        rows_[b].add(k, weight);
        squares += 2 * weight * weight;
    }
    for (const RowState& row : rows_) squares += row.strength * row.strength;
    purity_ = squares;
}

void EliminationOrder::peel_leaves() {
    waiting_.resize(rows() + 1);
    std::size_t count = 0;
    for (Index row = 0; row < rows(); ++row) {
        waiting_[count] = row;
        count += static_cast<std::size_t>(rows_[row].degree == 1);
    }
    components_ = 0;
    leaves_.resize(rows());
    for (std::size_t next = 0; next < count; ++next) {
        const Index leaf = waiting_[next];
        if (std::exchange(rows_[leaf].degree, 0) == 0) {
            leaves_[next] = {leaf, leaf, 0};
            ++components_;
            continue;
        }
        const Edge& edge = edges_[rows_[leaf].edges];
        const Index parent = edge.a ^ edge.b ^ leaf;
        leaves_[next] = {leaf, parent, edge.weight};
        rows_[parent].edges ^= rows_[leaf].edges;
        waiting_[count] = parent;
        count += static_cast<std::size_t>(--rows_[parent].degree == 1);
    }
    leaves_.resize(count);
}

void EliminationOrder::gather_core() {
    core_.resize(rows());
    position_.resize(rows());
    Index count = 0;
    for (Index row = 0; row < rows(); ++row) {
        core_[count] = row;
        position_[row] = count;
        count += static_cast<Index>(rows_[row].degree > 0);
    }
    core_.resize(count);
    core_edges_.resize(edges_.size());
    count = 0;
    for (const auto& [a, b, weight] : edges_) {
        core_edges_[count] = {position_[a], position_[b], weight};
        count += static_cast<Index>(std::min(rows_[a].degree, rows_[b].degree) > 0);
    }
    core_edges_.resize(count);
}

MUXFLOW_WIDE_VECTORS void EliminationOrder::eliminate(Index row) {
    const std::size_t words = words_;
    std::uint64_t* const own = &pattern_[row * words];
    const auto begin = static_cast<Index>(entry_rows_.size());
    for (std::size_t word = 0; word < words; ++word) {
        for (std::uint64_t bits = own[word]; bits != 0; bits &= bits - 1)
            entry_rows_.push_back(static_cast<Index>(64 * word) + std::countr_zero(bits));
    }
    const auto end = static_cast<Index>(entry_rows_.size());
    for (Index entry = begin; entry < end; ++entry) {
        const Index other = entry_rows_[entry];
        entry_of_[row * core_.size() + other] = entry_of_[other * core_.size() + row] = entry;
        std::uint64_t* const theirs = &pattern_[other * words];
        Index count = 0;
        for (std::size_t word = 0; word < words; ++word)
            count += std::popcount(theirs[word] |= own[word]);
        // The union holds both rows themselves.
        theirs[row / 64] ^= std::uint64_t{1} << row % 64;
        theirs[other / 64] ^= std::uint64_t{1} << other % 64;
        degrees_[other] = count - 2;
    }
    columns_.push_back({row, begin, end});
    if (begin == end) ++components_;
}

bool EliminationOrder::order_core() {
    const std::size_t size = core_.size();
    words_ = (size + 63) / 64;
    pattern_.assign(size * words_, 0);
    for (const Edge& edge : core_edges_) {
        pattern_[edge.a * words_ + edge.b / 64] |= std::uint64_t{1} << edge.b % 64;
        pattern_[edge.b * words_ + edge.a / 64] |= std::uint64_t{1} << edge.a % 64;
    }
    degrees_.resize(size);
    for (Index row = 0; row < size; ++row) degrees_[row] = rows_[core_[row]].degree;
    entry_of_.resize(std::max(entry_of_.size(), size * size));
    columns_.clear();
    entry_rows_.clear();
    waiting_.resize(size);
    std::iota(waiting_.begin(), waiting_.end(), 0);

    std::size_t updates = 0;
    while (!waiting_.empty()) {
        Index least = no_index;
        for (const Index row : waiting_) least = std::min(least, degrees_[row]);
        std::size_t kept = 0;
        for (const Index row : waiting_) {
            if (degrees_[row] > least) {
                waiting_[kept++] = row;
                continue;
            }
            const std::size_t degree = degrees_[row];
            updates += degree * (degree + 1) / 2;
            // The row's neighbours become a clique, whose cost is sure to come.
            if (updates + degree * degree * degree / 6 > updates_a_row * rows()) return false;
            eliminate(row);
        }
        waiting_.resize(kept);
    }
    return true;
}

bool EliminationOrder::plan(std::span<const Edge> edges) {
    number_rows(edges);
    peel_leaves();
    if (rows() - leaves_.size() > largest_core) return false;
    gather_core();
    return order_core();
}

}  // namespace muxflow::information
