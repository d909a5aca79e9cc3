#include "information/lanczos.hpp"

#include <limits>

namespace muxflow::information {

const std::array<Lanes<lanes>, 256>& sign_table() {
    static const auto table = [] {
        std::array<Lanes<lanes>, 256> signs{};
        for (std::size_t byte = 0; byte < signs.size(); ++byte) {
            for (std::size_t k = 0; k < lanes; ++k)
                signs[byte].set(k, (byte >> k & 1) != 0 ? 1 : -1);
        }
        return signs;
    }();
    return table;
}

template <class Body>
ProbeBlock::Values ProbeBlock::sum_rows(Body body) const {
    Values all{};
    const std::size_t grain = density_.dense.empty() ? row_grain : 512;
    for (const Values& part : call_.map_blocks(density_.rows(), grain, body)) all += part;
    return all;
}

ProbeBlock::ProbeBlock(const Call& call, const DensityMatrix& density, std::uint64_t seed)
    : call_(call),
      density_(density),
      current_(density.rows()),
      previous_(density.rows()),
      clique_of_(density.cliques.size() > 0 ? density.rows() : 0, no_index),
      clique_sums_(density.cliques.size()) {
    const auto& signs = sign_table();
    std::vector<Values> means(density.components.size());
    for (std::size_t row = 0; row < density.rows(); ++row) {
        current_[row].store(signs[sign_bits(seed, density.origin[row])]);
        means[density.component_of[row]] += current_[row];
    }
    for (std::size_t k = 0; k < means.size(); ++k)
        means[k] = means[k] / Values::all(static_cast<double>(density.components[k].size()));
    squared_lengths_ = sum_rows([&](std::size_t begin, std::size_t end) {
        Values squares{};
        for (std::size_t row = begin; row < end; ++row) {
            current_[row].store(current_[row] - means[density.component_of[row]]);
            squares += current_[row] * current_[row];
        }
        return squares;
    });
    rescale(squared_lengths_);
    for (Index clique = 0; clique < density.cliques.size(); ++clique) {
        for (const Index row : density.cliques[clique]) clique_of_[row] = clique;
    }
}

void ProbeBlock::rescale(const Values& squares) {
    for (std::size_t k = 0; k < lanes; ++k) {
        previous_factor_.set(k, scale_[k] * std::sqrt(squares[k]));
        scale_.set(k, squares[k] > 0 ? 1 / std::sqrt(squares[k]) : 0);
    }
}

[[gnu::always_inline]] inline ProbeBlock::Values ProbeBlock::finish_row(
    std::size_t row, const Values& off_diagonal) {
    const Values image = density_.diagonal[row] * current_[row] - off_diagonal;
    const Values next = scale_ * image - previous_factor_ * previous_[row];
    const Values term = next * current_[row];
    previous_[row].store(next);
    return term;
}

MUXFLOW_WIDE_VECTORS ProbeBlock::Values ProbeBlock::multiply_sparse(std::size_t begin,
                                                                    std::size_t end) {
    const ProbeLanes* const current = current_.data();
    // The vector is fetched this many entries ahead.
    constexpr std::size_t ahead = 16;
    const auto last = density_.neighbours[density_.rows() - 1];
    const DensityMatrix::Neighbour* const stop = last.data() + last.size();
    Values dots{};
    for (std::size_t row = begin; row < end; ++row) {
        const auto neighbours = density_.neighbours[row];
        Values sum{};
        if (stop - neighbours.data() >= std::ptrdiff_t(neighbours.size() + ahead)) {
            for (const DensityMatrix::Neighbour& neighbour : neighbours) {
                __builtin_prefetch(&current[(&neighbour)[ahead].row]);
                sum += neighbour.weight * current[neighbour.row];
            }
        } else {
            for (const auto& [other, weight] : neighbours) sum += weight * current[other];
        }
        if (!clique_of_.empty() && clique_of_[row] != no_index)
            sum += density_.clique_weight * (clique_sums_[clique_of_[row]] - current[row]);
        dots += finish_row(row, sum);
    }
    return dots;
}

MUXFLOW_WIDE_VECTORS ProbeBlock::Values ProbeBlock::multiply_dense(std::size_t begin,
                                                                   std::size_t end) {
    const std::size_t rows = density_.rows();
    const ProbeLanes* const current = current_.data();
    Values dots{};
    // Four rows share each load of the vector. The last block repeats its last row.
    for (std::size_t first = begin; first < end; first += 4) {
        std::array<const double*, 4> entries{};
        std::array<Values, 4> sums{};
        for (std::size_t k = 0; k < 4; ++k)
            entries[k] = &density_.dense[std::min(first + k, end - 1) * rows];
        for (std::size_t other = 0; other < rows; ++other) {
#pragma GCC unroll 4
            for (std::size_t k = 0; k < 4; ++k) sums[k] += entries[k][other] * current[other];
        }
#pragma GCC unroll 4
        for (std::size_t k = 0; k < 4; ++k) {
            if (first + k < end) dots += finish_row(first + k, sums[k]);
        }
    }
    return dots;
}

MUXFLOW_WIDE_VECTORS ProbeBlock::Values ProbeBlock::orthogonalise(std::size_t begin,
                                                                  std::size_t end,
                                                                  const Values& alpha) {
    const Values factor = alpha * scale_;
    const ProbeLanes* const current = current_.data();
    ProbeLanes* const next = previous_.data();
    Values squares{};
    for (std::size_t row = begin; row < end; ++row) {
        const Values rest = next[row] - factor * current[row];
        next[row].store(rest);
        squares += rest * rest;
    }
    return squares;
}

void ProbeBlock::step() {
    call_.for_each(clique_sums_.size(), row_grain, [&](std::size_t clique) {
        Values sum{};
        for (const Index row : density_.cliques[clique]) sum += current_[row];
        clique_sums_[clique].store(sum);
    });
    const Values alpha = scale_ * sum_rows([&](std::size_t begin, std::size_t end) {
                             return density_.dense.empty() ? multiply_sparse(begin, end)
                                                           : multiply_dense(begin, end);
                         });
    Values squares = sum_rows(
        [&](std::size_t begin, std::size_t end) { return orthogonalise(begin, end, alpha); });
    for (std::size_t k = 0; k < lanes; ++k) {
        if (scale_[k] == 0) continue;
        // A run that has spanned an invariant subspace is exact, and would go on with noise. Only
        // rounding counts as 0 here, since light edges beside a heavy one leave little more.
        if (std::sqrt(squares[k]) <= 4 * std::numeric_limits<double>::epsilon() * alpha[k])
            squares.set(k, 0);
        runs_[k].alpha.push_back(alpha[k]);
        runs_[k].beta.push_back(std::sqrt(squares[k]));
    }
    current_.swap(previous_);
    rescale(squares);
    ++steps_;
}

}  // namespace muxflow::information
