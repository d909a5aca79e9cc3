#include "versatility/solve/ilu.hpp"

namespace muxflow::versatility {

IncompleteLu::IncompleteLu(const Call& call, SparseMatrix matrix)
    : factors_(std::move(matrix)), diagonals_(factors_.rows()), work_(factors_.rows()) {
    std::vector<Index> place(factors_.rows(), no_index);
    for (Index row = 0; row < factors_.rows(); ++row) {
        call.check_interrupt();
        const auto entries = factors_[row];
        for (Index k = 0; k < entries.size(); ++k) place[entries[k].column] = k;
        diagonals_[row] = place[row];
        for (auto& [pivot_row, factor] : entries.first(diagonals_[row])) {
            const auto upper = factors_[pivot_row].subspan(diagonals_[pivot_row]);
            factor /= upper.front().value;
            for (const auto& [column, value] : upper.subspan(1)) {
                if (place[column] != no_index) entries[place[column]].value -= factor * value;
            }
        }
        for (const auto& entry : entries) place[entry.column] = no_index;
    }
}

void IncompleteLu::solve(In x, Out y) {
    for (std::size_t row = 0; row < work_.size(); ++row) {
        double sum = row < x.size() ? x[row] : 0;
        for (const auto& [column, value] : factors_[row].first(diagonals_[row]))
            sum -= value * work_[column];
        work_[row] = sum;
    }
    for (std::size_t row = work_.size(); row-- > 0;) {
        const auto upper = factors_[row].subspan(diagonals_[row]);
        double sum = work_[row];
        for (const auto& [column, value] : upper.subspan(1)) sum -= value * work_[column];
        work_[row] = sum / upper.front().value;
    }
    std::copy_n(work_.begin(), y.size(), y.begin());
}

}  // namespace muxflow::versatility
