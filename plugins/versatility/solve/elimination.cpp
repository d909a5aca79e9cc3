#include "versatility/solve/elimination.hpp"

#include <suitesparse/amd.h>

namespace muxflow::versatility {

Elimination::Elimination(const Call& call, const SparseMatrix& matrix, Fill fill)
    : call_(call),
      fill_(fill),
      order_(matrix.size()),
      place_(matrix.size()),
      entries_(static_cast<double>(matrix.items())),
      factor_entries_(2 * entries_) {
    std::iota(order_.begin(), order_.end(), 0);
    constexpr std::size_t too_small_to_order = 16;
    if (fill == Fill::all && matrix.size() > too_small_to_order) order_by_minimum_degree(matrix);
    for (Index place = 0; place < order_.size(); ++place) place_[order_[place]] = place;
}

void Elimination::order_by_minimum_degree(const SparseMatrix& matrix) {
    factor_entries_ = operations_ = HUGE_VAL;
    if (matrix.items() > std::numeric_limits<int>::max() / 8) return;
    std::vector<int> starts{0};
    std::vector<int> columns;
    for (std::size_t row = 0; row < matrix.size(); ++row) {
        for (const SparseEntry& entry : matrix[row])
            columns.push_back(static_cast<int>(entry.column));
        starts.push_back(static_cast<int>(columns.size()));
    }
    std::vector<int> order(matrix.size());
    std::array<double, AMD_INFO> info{};
    if (amd_order(static_cast<int>(order.size()), starts.data(), columns.data(), order.data(),
                  nullptr, info.data()) < AMD_OK)
        return;
    order_.assign(order.begin(), order.end());
    factor_entries_ = 2 * info[AMD_LNZ];
    operations_ = info[AMD_NMULTSUBS_LU];
}

double Elimination::cost_in_products() const {
    constexpr double most_entries = 2e8;
    // An iteration also passes over its vectors, which costs about as much as ten entries a row.
    const double product = entries_ + 10 * static_cast<double>(order_.size());
    return factor_entries_ > most_entries ? HUGE_VAL
                                          : (operations_ + 10 * factor_entries_) / product;
}

/// A row of the upper factor has the columns of its own entries and its column's, and those of its
/// children in the elimination tree (Liu, 1990).
void Elimination::find_pattern(const SparseMatrix& matrix) {
    const std::size_t rows = matrix.size();
    call_.require_memory(sizeof(SparseEntry) * factor_entries_, "the LU factorisation",
                         "choose an iterative solver, or a larger machine");
    const auto later = RaggedArray<Index>::gather(rows, [&](auto put) {
        for (Index row = 0; row < rows; ++row) {
            for (const SparseEntry& entry : matrix[row])
                put(std::min(place_[row], place_[entry.column]),
                    std::max(place_[row], place_[entry.column]));
        }
    });
    std::vector<Index> listed_in(rows, no_index);
    std::vector<Index> first_child(rows, no_index);
    std::vector<Index> sibling(rows, no_index);
    std::vector<Index> columns;
    for (Index row = 0; row < rows; ++row) {
        columns.clear();
        listed_in[row] = row;
        const auto list = [&](Index column) {
            if (std::exchange(listed_in[column], row) != row) columns.push_back(column);
        };
        for (const Index column : later[row]) list(column);
        for (Index child = first_child[row]; child != no_index; child = sibling[child]) {
            for (const SparseEntry& entry : upper_[child]) list(entry.column);
        }
        std::ranges::sort(columns);
        for (const Index column : columns) upper_.add({column, 0});
        upper_.close();
        if (fill_ == Fill::all && !columns.empty())
            sibling[row] = std::exchange(first_child[columns.front()], row);
    }
    lower_ = transposed(upper_);
    pivots_.resize(rows);
}

/// pivot_of(row, its diagonal entry of M by now, the sum of its later ones) gives the pivot.
template <class Pivot>
bool Elimination::eliminate(const SparseMatrix& matrix, Pivot pivot_of) {
    if (pivots_.empty()) find_pattern(matrix);
    Vector work(matrix.size());
    for (Index row = 0; row < matrix.size(); ++row) {
        if (row % 64 == 63) call_.check_interrupt();
        work[row] = 0;
        for (const SparseEntry& entry : lower_[row]) work[entry.column] = 0;
        for (const SparseEntry& entry : upper_[row]) work[entry.column] = 0;
        for (const auto& [column, value] : matrix[order_[row]]) work[place_[column]] += value;
        for (SparseEntry& earlier : lower_[row]) {
            const double factor = earlier.value = work[earlier.column];
            if (factor == 0) continue;
            for (const auto& [column, value] : upper_[earlier.column])
                work[column] += factor * value;
        }
        double later = 0;
        for (const SparseEntry& entry : upper_[row]) later += work[entry.column];
        const double pivot = pivots_[row] = pivot_of(order_[row], work[row], later);
        if (!(pivot > 0)) return false;
        for (SparseEntry& entry : upper_[row]) entry.value = work[entry.column] / pivot;
    }
    return true;
}

bool Elimination::factorise(const SparseMatrix& matrix, In diagonal) {
    return eliminate(matrix,
                     [&](Index row, double own, double /*later*/) { return diagonal[row] - own; });
}

void Elimination::solve(Out b) const {
    Vector x(b.size());
    for (std::size_t row = 0; row < x.size(); ++row)
        x[row] = (b[order_[row]] + row_product(lower_[row], x.data())) / pivots_[row];
    for (std::size_t row = x.size(); row-- > 0;)
        b[order_[row]] = x[row] += row_product(upper_[row], x.data());
}

Vector Elimination::stationary(const SparseMatrix& rates) {
    // The last state has no later one. Another can have a chance of getting there that underflows.
    constexpr double least_pivot = 1e-300;
    if (!eliminate(rates, [](Index /*row*/, double /*own*/, double later) {
            return later < least_pivot ? least_pivot : later;
        }))
        throw_out_of_range();
    // A state's value is a mantissa and an exponent, since a drift can span more than a double.
    const SparseMatrix inflows = transposed(lower_);
    Vector mantissas(rates.size(), 1.0);
    std::vector<int> exponents(rates.size());
    int top = 0;
    for (std::size_t row = rates.size() - 1; row-- > 0;) {
        int exponent = std::numeric_limits<int>::min() / 2;
        for (const auto& [from, rate] : inflows[row])
            exponent = rate > 0 ? std::max(exponent, exponents[from] + std::ilogb(rate)) : exponent;
        double inflow = 0;
        for (const auto& [from, rate] : inflows[row])
            inflow += mantissas[from] * std::ldexp(rate, exponents[from] - exponent);
        mantissas[row] = std::frexp(inflow / pivots_[row], &exponents[row]);
        exponents[row] += exponent;
        // Such a pivot is too large, which matters unless the state outweighs all later ones.
        if (pivots_[row] == least_pivot && exponents[row] < top + 64) throw_out_of_range();
        top = std::max(top, exponents[row]);
    }
    Vector values(rates.size());
    for (std::size_t row = 0; row < values.size(); ++row)
        values[order_[row]] = std::ldexp(mantissas[row], exponents[row] - top);
    return values;
}

}  // namespace muxflow::versatility
