#include "information/lanczos.hpp"

#include <muxflow/toolkit/random.hpp>

namespace muxflow::information {
namespace {

/// Does y += factor · x.
void add_lanes(Lanes& y, double factor, const Lanes& x) {
#pragma GCC unroll 8
    for (std::size_t k = 0; k < lanes; ++k) y[k] += factor * x[k];
}

}  // namespace

template <class Body>
Lanes ProbeBlock::sum_rows(Body body) const {
    const auto sum_block = [&](std::size_t begin, std::size_t end) {
        Lanes sums{};
        for (std::size_t row = begin; row < end; ++row) body(row, sums);
        return sums;
    };
    Lanes all{};
    for (const Lanes& part : call_.map_blocks(density_.rows(), row_grain, sum_block))
        add_lanes(all, 1, part);
    return all;
}

ProbeBlock::ProbeBlock(const Call& call, const DensityMatrix& density, std::uint64_t seed)
    : call_(call),
      density_(density),
      current_(density.rows()),
      previous_(density.rows()),
      clique_of_(density.rows(), no_index),
      clique_sums_(density.cliques.size()) {
    std::vector<Lanes> sums(density.components.size());
    for (std::size_t row = 0; row < density.rows(); ++row) {
        const std::uint64_t bits = RandomStream(seed, density.origin[row]).bits();
        for (std::size_t k = 0; k < lanes; ++k)
            current_[row][k] = 2.0 * static_cast<double>(bits >> k & 1) - 1;
        add_lanes(sums[density.component_of[row]], 1, current_[row]);
    }
    squared_lengths_ = sum_rows([&](std::size_t row, Lanes& squares) {
        const Index component = density.component_of[row];
        for (std::size_t k = 0; k < lanes; ++k) {
            current_[row][k] -=
                sums[component][k] / static_cast<double>(density.components[component].size());
            squares[k] += current_[row][k] * current_[row][k];
        }
    });
    rescale(squared_lengths_);
    for (Index clique = 0; clique < density.cliques.size(); ++clique) {
        for (const Index row : density.cliques[clique]) clique_of_[row] = clique;
    }
}

void ProbeBlock::rescale(const Lanes& squares) {
    for (std::size_t k = 0; k < lanes; ++k) {
        previous_factor_[k] = scale_[k] * std::sqrt(squares[k]);
        scale_[k] = squares[k] > 0 ? 1 / std::sqrt(squares[k]) : 0;
    }
}

void ProbeBlock::step() {
    call_.for_each(clique_sums_.size(), row_grain, [&](std::size_t clique) {
        clique_sums_[clique] = {};
        for (const Index row : density_.cliques[clique])
            add_lanes(clique_sums_[clique], 1, current_[row]);
    });
    LargeVector<Lanes>& next = previous_;
    const Lanes alpha = sum_rows([&](std::size_t row, Lanes& dots) {
        if (row + 1 < density_.rows()) {
            for (const auto& next_neighbour : density_.neighbours[row + 1])
                __builtin_prefetch(&current_[next_neighbour.row]);
        }
        Lanes image{};
        add_lanes(image, density_.diagonal[row], current_[row]);
        for (const auto& [other, weight] : density_.neighbours[row])
            add_lanes(image, -weight, current_[other]);
        if (clique_of_[row] != no_index) {
            add_lanes(image, -density_.clique_weight, clique_sums_[clique_of_[row]]);
            add_lanes(image, density_.clique_weight, current_[row]);
        }
        for (std::size_t k = 0; k < lanes; ++k) {
            next[row][k] = scale_[k] * image[k] - previous_factor_[k] * previous_[row][k];
            dots[k] += next[row][k] * scale_[k] * current_[row][k];
        }
    });
    Lanes squares = sum_rows([&](std::size_t row, Lanes& sums) {
        for (std::size_t k = 0; k < lanes; ++k) {
            next[row][k] -= alpha[k] * scale_[k] * current_[row][k];
            sums[k] += next[row][k] * next[row][k];
        }
    });
    for (std::size_t k = 0; k < lanes; ++k) {
        if (scale_[k] == 0) continue;
        // A run that has spanned an invariant subspace is exact, and would go on with noise.
        if (std::sqrt(squares[k]) <= 1e-10 * alpha[k]) squares[k] = 0;
        runs_[k].alpha.push_back(alpha[k]);
        runs_[k].beta.push_back(std::sqrt(squares[k]));
    }
    current_.swap(previous_);
    rescale(squares);
}

}  // namespace muxflow::information
