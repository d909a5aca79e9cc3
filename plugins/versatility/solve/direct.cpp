#include "versatility/solve/direct.hpp"

#include <limits>

#include <armadillo>
#include <fmt/format.h>

namespace muxflow::versatility {
namespace {

struct FactorCost {
    double entries = 0;
    double operations = 0;
};

/// Estimates the cost by the envelope in reverse breadth-first order, which holds all fill of that
/// order. SuperLU's own order usually does better. The matrix is strongly connected.
FactorCost estimate_cost(const SparseMatrix& matrix) {
    std::vector<Index> rank(matrix.rows(), no_index);
    std::vector<Index> queue{0};
    rank[0] = 0;
    for (std::size_t head = 0; head < queue.size(); ++head) {
        for (const auto& entry : matrix[queue[head]]) {
            if (rank[entry.column] != no_index) continue;
            rank[entry.column] = static_cast<Index>(queue.size());
            queue.push_back(entry.column);
        }
    }
    std::vector<Index> widths(matrix.rows());
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        for (const auto& entry : matrix[row]) {
            const auto [low, high] = std::minmax(rank[row], rank[entry.column]);
            widths[low] = std::max(widths[low], high - low);
        }
    }
    FactorCost cost;
    for (const double width : widths) {
        cost.entries += 2 * width + 1;
        cost.operations += width * width;
    }
    return cost;
}

arma::sp_mat to_armadillo(const SparseMatrix& matrix) {
    arma::uvec columns(matrix.entries());
    arma::uvec starts(matrix.rows() + 1, arma::fill::zeros);
    arma::vec values(matrix.entries());
    for (std::size_t row = 0, at = 0; row < matrix.rows(); starts[++row] = at) {
        for (const auto& [column, value] : matrix[row]) {
            columns[at] = column;
            values[at++] = value;
        }
    }
    // Armadillo stores columns, so the rows come out transposed.
    return arma::sp_mat(columns, starts, values, matrix.rows(), matrix.rows()).t();
}

}  // namespace

std::optional<Vector> solve_directly(DiagonalBlock& block, double alpha, In b) {
    const SparseMatrix system = block.bordered_system(alpha);
    const double entries = estimate_cost(system).entries;
    const char* cure = "use solver = \"auto\", which needs none";
    block.call().require_memory(12 * entries, "the LU factorisation", cure);
    if (entries > std::numeric_limits<int>::max())
        throw Error(fmt::format(
            "the LU factorisation could have {:.2g} entries, more than SuperLU can count; {}",
            entries, cure));

    arma::vec right(system.rows(), arma::fill::zeros);
    std::ranges::copy(b, right.begin());
    // An M-matrix needs no pivoting, and without it even the tiniest values keep their digits.
    arma::superlu_opts options;
    options.symmetric = true;
    options.pivot_thresh = 0;
    options.permutation = arma::superlu_opts::MMD_AT_PLUS_A;
    options.refine = arma::superlu_opts::REF_NONE;
    arma::vec x;
    if (!arma::spsolve(x, to_armadillo(system), right, "superlu", options)) return std::nullopt;
    return Vector(x.begin(), x.begin() + block.size());
}

bool factorises_cheaply(DiagonalBlock& block) {
    constexpr double most_entries = 2e7;
    constexpr double most_operations = 1e10;
    return block.entry_bound() <= most_entries &&
           estimate_cost(block.bordered_system(1)).operations <= most_operations;
}

}  // namespace muxflow::versatility
