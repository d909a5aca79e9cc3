#include "versatility/solve/diagonal_block.hpp"

#include <unordered_map>

#include <muxflow/toolkit/cliques.hpp>

namespace muxflow::versatility {

DiagonalBlock::DiagonalBlock(const StrongComponents& components, Index component)
    : components_(components), component_(component), members_(components.members(component)) {}

double DiagonalBlock::entry_bound() const {
    const Network& matrix = components_.matrix();
    return call().sum(size(), vector_grain, [&](std::size_t i) {
        return static_cast<double>(
            matrix.intralayer()[members_[i]].size() + matrix.interlayer()[members_[i]].size() +
            matrix.coupling().pairs_from(matrix.layer_of(members_[i])).size() + 3);
    });
}

void DiagonalBlock::apply(In x, Out y) {
    if (2 * size() > components_.replicas()) {
        apply_host(x, y);
    } else {
        apply_copy(x, y);
    }
}

void DiagonalBlock::apply_host(In x, Out y) {
    if (size() == components_.replicas() && !components_.scaled())
        return components_.multiply(x, y);
    whole_x_.resize(components_.replicas());
    whole_y_.resize(components_.replicas());
    call().for_each(size(), vector_grain,
                    [&](std::size_t i) { whole_x_[members_[i]] = column_scale(i) * x[i]; });
    components_.multiply(whole_x_, whole_y_);
    assign(call(), y, [&](std::size_t i) { return whole_y_[members_[i]]; });
}

void DiagonalBlock::apply_copy(In x, Out y) {
    const Copy& block = copy();
    Vector clique_sums(block.cliques);
    for (std::size_t i = 0; i < size() && block.cliques > 0; ++i) {
        if (block.clique_of[i] != no_index)
            clique_sums[block.clique_of[i]] += column_scale(i) * x[i];
    }
    const double omega = components_.matrix().coupling().all_pairs;
    call().for_each(size(), row_grain, [&](std::size_t i) {
        double sum = block.clique_of[i] == no_index
                         ? 0
                         : omega * (clique_sums[block.clique_of[i]] - column_scale(i) * x[i]);
        for (const auto& [column, value] : block.arcs[i]) sum += value * x[column];
        y[i] = sum;
    });
}

const DiagonalBlock::Copy& DiagonalBlock::copy() {
    if (copy_) return *copy_;
    call().require_memory(entry_bound() * sizeof(SparseMatrix::Entry), "a copy of the matrix",
                          "use a solver without a factorisation, or a larger machine");
    const Network& matrix = components_.matrix();
    Copy block;
    std::unordered_map<Index, Index> clique_of_node;
    for (const Index replica : members_) {
        call().check_interrupt();
        matrix.for_each_sparse_arc(replica, [&](Index source, double weight) {
            if (components_.component_of(source) == component_)
                block.arcs.add(components_.position(source),
                               weight * components_.column_scale(source));
        });
        block.arcs.end_row();
        const auto next_clique = static_cast<Index>(clique_of_node.size());
        block.clique_of.push_back(
            in_clique(matrix, replica)
                ? clique_of_node.emplace(matrix.node_of(replica), next_clique).first->second
                : no_index);
    }
    block.cliques = static_cast<Index>(clique_of_node.size());
    return copy_.emplace(std::move(block));
}

SparseMatrix DiagonalBlock::bordered_system(double alpha) {
    const Copy& block = copy();
    call().require_memory(entry_bound() * sizeof(SparseMatrix::Entry), "the matrix to factorise",
                          "use a solver without a factorisation");
    const double coupling = alpha * components_.matrix().coupling().all_pairs;
    const auto rows = static_cast<Index>(size());
    SparseMatrix system;
    std::vector<std::vector<Index>> cliques(block.cliques);
    for (Index row = 0; row < rows; ++row) {
        double diagonal = 1;
        for (const auto& [column, value] : block.arcs[row]) {
            if (column == row) {
                diagonal -= alpha * value;
            } else {
                system.add(column, -alpha * value);
            }
        }
        if (const Index clique = block.clique_of[row]; clique != no_index) {
            // The clique's sum includes the row's own replica.
            diagonal += coupling * column_scale(row);
            system.add(rows + clique, -coupling);
            cliques[clique].push_back(row);
        }
        system.add(row, diagonal);
        system.end_row();
    }
    for (Index clique = 0; clique < block.cliques; ++clique) {
        for (const Index member : cliques[clique]) system.add(member, -column_scale(member));
        system.add(rows + clique, 1);
        system.end_row();
    }
    return system;
}

}  // namespace muxflow::versatility
