// Edges, then ties, then links. Large layers go by tiles, and others by rows that pull from x.
// Categorical coupling is a node's total less the replica's own value.
#include "algebra/product.hpp"

#include <algorithm>

#include "support/parallel.hpp"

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

void multiply_edges(const Adjacency& edges, bool transposed, const double* x, double* y) {
    const bool across_tiles = transposed != edges.is_transposed();
    if (const Tiles* tiles = edges.tiles();
        tiles != nullptr && (across_tiles || tiles->suit_the_plain_product()))
        return tiles->multiply(x, y, across_tiles);
    multiply_by_rows((transposed ? edges.transposed() : edges).csr(), x,
                     [y](std::size_t row, double sum) { y[row] = sum; });
}

/// `coupled(replica)` is 1 where the coupling applies, else 0.
template <class Coupled>
void add_all_pairs(const Network& network, const double* x, double* y, Coupled coupled) {
    const std::size_t nodes = network.nodes();
    const std::size_t replicas = network.replicas();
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
void add_chain(const Network& network, bool transposed, const double* x, double* y,
               Coupled coupled) {
    const std::size_t nodes = network.nodes();
    const std::size_t replicas = network.replicas();
    const Coupling& rule = network.coupling();
    const double backward = transposed ? rule.forward : rule.backward;
    const double forward = transposed ? rule.backward : rule.forward;
    for_blocks(replicas, 16384, [&](std::size_t begin, std::size_t end) {
        for (std::size_t row = begin; row < end; ++row) {
            const double before = row >= nodes ? coupled(row - nodes) * x[row - nodes] : 0;
            const double after = row + nodes < replicas ? coupled(row + nodes) * x[row + nodes] : 0;
            y[row] += coupled(row) * (backward * before + forward * after);
        }
    });
}

void multiply_either_way(const Network& network, bool transposed, const double* x, double* y) {
    multiply_edges(network.edge_matrix(), transposed, x, y);
    const auto add_ties = [&](auto coupled) {
        if (network.coupling().kind == Coupling::Kind::all_pairs)
            add_all_pairs(network, x, y, coupled);
        if (network.coupling().kind == Coupling::Kind::chain)
            add_chain(network, transposed, x, y, coupled);
    };
    if (network.coupling().present_only) {
        add_ties([present = network.present().data()](std::size_t row) {
            return static_cast<double>(present[row]);
        });
    } else {
        add_ties([](std::size_t) { return 1.0; });
    }
    const Adjacency& links = network.link_matrix();
    if (links.csr().entries() > 0)
        multiply_by_rows((transposed ? links.transposed() : links).csr(), x,
                         [y](std::size_t row, double sum) { y[row] += sum; });
}

}  // namespace

void multiply(const Network& network, const double* x, double* y) {
    multiply_either_way(network, false, x, y);
}

void multiply_transposed(const Network& network, const double* x, double* y) {
    multiply_either_way(network, true, x, y);
}

}  // namespace muxflow::host
