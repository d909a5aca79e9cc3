#include "versatility/solve/diagonal_block.hpp"

#include <unordered_map>

#include <muxflow/toolkit/cliques.hpp>

namespace muxflow::versatility {

SparseMatrix bordered_block(const StrongComponents& components, Index component) {
    constexpr Index largest_listed_clique = 4;
    const Network& matrix = components.matrix();
    const auto members = components.members(component);
    const double omega = matrix.coupling().all_pairs;
    if (members.size() > always_eliminated) {
        double entries = 0;
        for (const Index replica : members)
            entries += static_cast<double>(matrix.intralayer()[replica].size() + 3);
        components.call().require_memory(3 * sizeof(SparseEntry) * entries, "a copy of the matrix",
                                         "use a larger machine, or PageRank");
    }
    SparseMatrix block;
    std::unordered_map<Index, Index> clique_of_node;
    std::vector<std::vector<SparseEntry>> cliques;
    for (Index row = 0; row < members.size(); ++row) {
        if (row % row_grain == row_grain - 1) components.call().check_interrupt();
        const Index replica = members[row];
        matrix.for_each_sparse_arc(replica, [&](Index other, double weight) {
            if (components.component_of(other) == component)
                block.add({components.position(other), weight});
        });
        const Index size = components.clique_size(replica);
        if (size > largest_listed_clique) {
            const auto [found, is_new] =
                clique_of_node.emplace(matrix.node_of(replica), static_cast<Index>(cliques.size()));
            if (is_new) cliques.emplace_back();
            cliques[found->second].push_back({row, omega * size});
            block.add({static_cast<Index>(members.size()) + found->second, omega * size});
            block.add({row, -omega});  // The mean includes the row's own replica.
        } else {
            for (Index other = replica, k = 1; k < size; ++k)
                block.add({components.position(other = next_in_clique(matrix, other)), omega});
        }
        block.close();
    }
    for (const auto& clique : cliques) {
        for (const SparseEntry& entry : clique) block.add(entry);
        block.close();
    }
    return block;
}

DiagonalBlock::DiagonalBlock(const StrongComponents& components, Index component)
    : components_(components),
      component_(component),
      members_(components.members(component)),
      in_place_(!is_small() && 2 * members_.size() > components.replicas()) {
    for (Index other = 0; in_place_ && !symmetric() && other < components.count(); ++other) {
        const auto replicas = components.members(other);
        if (other != component)
            outsiders_.insert(outsiders_.end(), replicas.begin(), replicas.end());
    }
}

Vector DiagonalBlock::of_members(Vector x) const {
    for (std::size_t k = 0; x.size() > members_.size() && k < members_.size(); ++k)
        x[k] = x[members_[k]];
    x.resize(members_.size());
    return x;
}

const SparseMatrix& DiagonalBlock::copy() {
    if (!copy_) copy_ = bordered_block(components_, component_);
    return *copy_;
}

void DiagonalBlock::apply(In x, Out y, bool transpose) {
    if (in_place_) {
        components_.multiply(x, y, transpose);
        for (const Index replica : outsiders_) y[replica] = 0;
        return;
    }
    if (transpose && !transposed_copy_) transposed_copy_ = transposed(copy());
    const SparseMatrix& matrix = transpose ? *transposed_copy_ : copy();
    if (matrix.size() > x.size()) {
        bordered_.assign(x.begin(), x.end());
        for (std::size_t row = x.size(); row < matrix.size(); ++row) {
            double sum = 0;
            for (const SparseEntry& member : matrix[row]) sum += x[member.column];
            bordered_.push_back(sum / static_cast<double>(matrix[row].size()));
        }
        x = bordered_;
    }
    call().for_each(y.size(), row_grain,
                    [&](std::size_t row) { y[row] = row_product(matrix[row], x.data()); });
}

Elimination& DiagonalBlock::elimination(Elimination::Fill fill) {
    std::optional<Elimination>& made = fill == Elimination::Fill::all ? complete_ : incomplete_;
    return made ? *made : made.emplace(call(), copy(), fill);
}

bool DiagonalBlock::better_eliminated(std::uint64_t products, double factorisations) {
    return products >= products_before_ordering(members_.size()) &&
           static_cast<double>(products) >=
               factorisations * elimination(Elimination::Fill::all).cost_in_products();
}

bool DiagonalBlock::factorise(double shift, Elimination::Fill fill) {
    const SparseMatrix& matrix = copy();
    bordered_.assign(members_.size(), shift);
    for (std::size_t row = members_.size(); row < matrix.size(); ++row)
        bordered_.push_back(matrix[row].front().value * static_cast<double>(matrix[row].size()));
    factors_ = &elimination(fill);
    return elimination(fill).factorise(matrix, bordered_);
}

void DiagonalBlock::solve(In b, Out x) {
    bordered_.assign(copy().size(), 0.0);
    for (std::size_t k = 0; k < members_.size(); ++k) bordered_[k] = b[slot(k)];
    factors_->solve(bordered_);
    std::ranges::fill(x, 0.0);
    for (std::size_t k = 0; k < members_.size(); ++k) x[slot(k)] = bordered_[k];
}

}  // namespace muxflow::versatility
