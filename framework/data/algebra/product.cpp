// A product adds the intralayer edges, then the coupling, then the interlayer edges. Dense layers
// go by panels, large or very sparse ones by tiles, and others by rows that pull from x.
// Categorical coupling is a node's total less the replica's own value.
#include "data/algebra/product.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"

namespace muxflow::host {
namespace {

/// Calls take(row, the row · x) for rows within one block of the matrix.
template <bool Weighted, class Take>
void multiply_rows(const Csr& csr, std::size_t begin, std::size_t end, const double* x, Take take) {
    const std::uint64_t* offsets = csr.offsets.data();
    const Index* targets = csr.targets.data();
    const double* weights = csr.weights.data();
    const double* slice = x + begin / csr.width * csr.width;
    std::uint64_t entry = offsets[begin];
    for (std::size_t row = begin; row < end; ++row) {
        double sum = 0;
        for (const std::uint64_t stop = offsets[row + 1]; entry < stop; ++entry)
            sum += Weighted ? weights[entry] * slice[targets[entry]] : slice[targets[entry]];
        take(row, sum);
    }
}

template <class Take>
void multiply_by_rows(const Csr& csr, const double* x, Take take) {
    for_blocks(csr.rows(), 4096, [&](std::size_t begin, std::size_t end) {
        for (std::size_t row = begin; row < end;) {
            const std::size_t stop = std::min(end, (row / csr.width + 1) * csr.width);
            if (csr.weighted()) {
                multiply_rows<true>(csr, row, stop, x, take);
            } else {
                multiply_rows<false>(csr, row, stop, x, take);
            }
            row = stop;
        }
    });
}

void multiply_intralayer(const Adjacency& matrix, bool transposed, const double* x, double* y) {
    const bool across = transposed != matrix.is_transposed();
    if (const Panels* panels = matrix.panels()) return panels->multiply(x, y, across);
    if (const Tiles* tiles = matrix.tiles();
        tiles != nullptr && (across || tiles->suit_the_plain_product()))
        return tiles->multiply(x, y, across);
    multiply_by_rows((transposed ? matrix.transposed() : matrix).csr(), x,
                     [y](std::size_t row, double sum) { y[row] = sum; });
}

/// `coupled(replica)` is 1 where the coupling applies, else 0.
template <class Coupled>
void add_categorical(const Network& network, std::size_t width, const double* x, double* y,
                     Coupled coupled) {
    const std::size_t nodes = network.nodes() * width;
    const std::size_t replicas = network.replicas() * width;
    const double omega = network.coupling().forward;
    // So few nodes that their values are still in the cache for the second pass.
    const std::size_t grain = std::max<std::size_t>(64, 16384 / network.layers());
    for_blocks(nodes, grain, [&](std::size_t begin, std::size_t end) {
        std::vector<double> totals(end - begin);
        for (std::size_t first = begin; first < replicas; first += nodes) {
            for (std::size_t k = 0; k < totals.size(); ++k)
                totals[k] += coupled(first + k) * x[first + k];
        }
        for (std::size_t first = begin; first < replicas; first += nodes) {
            for (std::size_t k = 0; k < totals.size(); ++k)
                y[first + k] += omega * coupled(first + k) * (totals[k] - x[first + k]);
        }
    });
}

template <class Coupled>
void add_chain(const Network& network, bool transposed, std::size_t width, const double* x,
               double* y, Coupled coupled) {
    const std::size_t nodes = network.nodes() * width;
    const std::size_t replicas = network.replicas() * width;
    const Coupling& rule = network.coupling();
    const double backward = transposed ? rule.forward : rule.backward;
    const double forward = transposed ? rule.backward : rule.forward;
    const auto add = [=](std::size_t row, bool has_before, bool has_after) {
        const double before = has_before ? coupled(row - nodes) * x[row - nodes] : 0;
        const double after = has_after ? coupled(row + nodes) * x[row + nodes] : 0;
        y[row] += coupled(row) * (backward * before + forward * after);
    };
    for_blocks(replicas, 16384, [&](std::size_t begin, std::size_t end) {
        // Between the first and the last layer, the loop has no branch and can be vectorised.
        const std::size_t first = std::clamp(nodes, begin, end);
        const std::size_t last = std::clamp(replicas - nodes, first, end);
        for (std::size_t row = begin; row < first; ++row) add(row, false, nodes < replicas);
        for (std::size_t row = first; row < last; ++row) add(row, true, true);
        for (std::size_t row = last; row < end; ++row) add(row, true, false);
    });
}

template <class Coupled>
void add_pairs(const std::vector<LayerArc>& arcs, std::size_t nodes, const double* x, double* y,
               Coupled coupled) {
    for_blocks(nodes, 512, [&](std::size_t begin, std::size_t end) {
        for (const LayerArc& arc : arcs) {
            for (std::size_t node = begin; node < end; ++node) {
                const std::size_t from = arc.from * nodes + node;
                const std::size_t to = arc.to * nodes + node;
                y[from] += arc.weight * coupled(from) * coupled(to) * x[to];
            }
        }
    });
}

/// To the coupling, a block of vectors is one vector with `width` times as many nodes.
void add_coupling(const Network& network, bool transposed, std::size_t width, const double* x,
                  double* y) {
    const auto add = [&](auto coupled) {
        if (network.coupling().kind == Coupling::Kind::categorical)
            add_categorical(network, width, x, y, coupled);
        if (network.coupling().kind == Coupling::Kind::chain)
            add_chain(network, transposed, width, x, y, coupled);
        if (network.coupling().kind == Coupling::Kind::pairs)
            add_pairs(*(transposed ? network.coupling().transposed() : network.coupling()).arcs,
                      network.nodes() * width, x, y, coupled);
    };
    const std::uint8_t* present = network.present().data();
    if (!network.coupling().present_only) {
        add([](std::size_t) { return 1.0; });
    } else if (width == 1) {
        add([present](std::size_t row) { return static_cast<double>(present[row]); });
    } else {
        add([present, width](std::size_t at) { return present[at / width] != 0 ? 1.0 : 0.0; });
    }
}

/// Adds a row's products with the vectors from `first` on. A fixed number of vectors at a time
/// keeps their sums in registers.
template <std::size_t Strip = 8>
void add_block_row(const Csr& csr, Index row, std::size_t width, const double* x, double* y,
                   std::size_t first = 0) {
    for (; first + Strip <= width; first += Strip) {
        std::array<double, Strip> sums{};
        csr.for_each(row, [&](Index target, double weight) {
            const double* values = x + target * width + first;
#pragma GCC unroll 8
            for (std::size_t k = 0; k < Strip; ++k) sums[k] += weight * values[k];
        });
        for (std::size_t k = 0; k < Strip; ++k) y[first + k] += sums[k];
    }
    if constexpr (Strip > 1) add_block_row<Strip / 2>(csr, row, width, x, y, first);
}

void add_block_product(const Csr& csr, std::size_t width, const double* x, double* y) {
    constexpr std::size_t entries_ahead = 16;
    for_blocks(csr.entries() > 0 ? csr.rows() : 0, 1024, [&](std::size_t begin, std::size_t end) {
        std::uint64_t fetched = csr.offsets[begin];
        for (auto row = static_cast<Index>(begin); row < end; ++row) {
            const double* slice = x + (row - row % csr.width) * width;
            for (; fetched < std::min(csr.offsets[row + 1] + entries_ahead, csr.entries());
                 ++fetched)
                __builtin_prefetch(slice + csr.targets[fetched] * width);
            add_block_row(csr, row, width, slice, y + row * width);
        }
    });
}

void multiply_either_way(const Network& network, bool transposed, const double* x, double* y) {
    multiply_intralayer(network.intralayer_matrix(), transposed, x, y);
    add_coupling(network, transposed, 1, x, y);
    const Adjacency& interlayer = network.interlayer_matrix();
    if (interlayer.csr().entries() > 0)
        multiply_by_rows((transposed ? interlayer.transposed() : interlayer).csr(), x,
                         [y](std::size_t row, double sum) { y[row] += sum; });
}

}  // namespace

void multiply(const Network& network, const double* x, double* y) {
    multiply_either_way(network, false, x, y);
}

void multiply_transposed(const Network& network, const double* x, double* y) {
    multiply_either_way(network, true, x, y);
}

void multiply_block(const Network& network, std::size_t width, const double* x, double* y) {
    if (width == 1) return multiply(network, x, y);
    for_blocks(network.replicas() * width, 1 << 16,
               [&](std::size_t begin, std::size_t end) { std::fill(y + begin, y + end, 0.0); });
    add_block_product(network.intralayer(), width, x, y);
    add_coupling(network, false, width, x, y);
    add_block_product(network.interlayer(), width, x, y);
}

}  // namespace muxflow::host
