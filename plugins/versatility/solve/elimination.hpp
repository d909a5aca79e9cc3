// Gaussian elimination of D − M, for a non-negative M and a diagonal D. Such an M-matrix needs no
// pivoting, and only its pivots come from a subtraction, so even the tiniest values keep their
// digits. Elimination needs no spectral gap either. It is cheap on the paths, rings and maps where
// iterations crawl, and dear on the well-mixed networks where they are quick.
#pragma once

#include <optional>

#include "versatility/solve/solver_stats.hpp"
#include "versatility/solve/sparse_matrix.hpp"

namespace muxflow::versatility {

/// Up to this many rows, elimination beats any iteration.
inline constexpr std::size_t always_eliminated = 64;

/// Ordering the rows of a well-mixed network is slow, so an iteration gets this many products
/// before anyone asks what elimination would cost.
inline std::uint64_t products_before_ordering(std::size_t rows) {
    return 600 + rows / 500;
}

class Elimination {
public:
    /// Without fill this is ILU(0) (Meijerink and van der Vorst, 1977), and solves only roughly.
    enum class Fill { all, none };

    /// Orders the rows by approximate minimum degree (Amestoy, Davis and Duff, 1996).
    Elimination(const Call& call, const SparseMatrix& matrix, Fill fill = Fill::all);

    /// Returns the time of one factorisation in products with M; infinite if it is too large.
    double cost_in_products() const;

    /// Returns false if a pivot is not positive, which proves that D⁻¹M has a spectral radius of 1
    /// or more. M may differ from the constructor's in its values.
    bool factorise(const SparseMatrix& matrix, In diagonal);
    /// Replaces b by (D − M)⁻¹b.
    void solve(Out b) const;

    /// Returns a stationary vector of the irreducible chain whose rows hold the rates of leaving.
    /// Each pivot is the sum of its row (Grassmann, Taksar and Heyman, 1985), so that nothing at
    /// all is subtracted.
    Vector stationary(const SparseMatrix& rates);

private:
    void order_by_minimum_degree(const SparseMatrix& matrix);
    void find_pattern(const SparseMatrix& matrix);
    template <class Pivot>
    bool eliminate(const SparseMatrix& matrix, Pivot pivot_of);

    const Call& call_;
    Fill fill_;
    std::vector<Index> order_;
    std::vector<Index> place_;
    double entries_ = 0;
    double factor_entries_ = 0;
    double operations_ = 0;
    /// In the new order, D − M = (pivots − lower)(I − upper).
    SparseMatrix lower_;
    SparseMatrix upper_;
    Vector pivots_;
};

}  // namespace muxflow::versatility
