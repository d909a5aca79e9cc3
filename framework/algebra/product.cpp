// Rows pull from x, so threads never write to the same place. A layer's rows read only that layer's
// slice of x, which keeps the random reads within N values. Categorical coupling is a node's total
// less the replica's own value.
#include "algebra/product.hpp"

#include <algorithm>

#include "support/parallel.hpp"

namespace muxflow::host {
namespace {

constexpr std::size_t rows_per_block = 4096;

/// Sets y[row] = (the row of `csr`) · x + rest(row) for rows within one block of the matrix.
template <bool Weighted, class Rest>
void multiply_rows(const Csr& csr, std::size_t begin, std::size_t end, const double* x, double* y,
                   Rest rest) {
    const std::uint64_t* offsets = csr.offsets.data();
    const Index* targets = csr.targets.data();
    const double* weights = csr.weights.data();
    const double* slice = x + begin / csr.width * csr.width;
    std::uint64_t entry = offsets[begin];
    for (std::size_t row = begin; row < end; ++row) {
        double sum = 0;
        for (const std::uint64_t stop = offsets[row + 1]; entry < stop; ++entry) {
            sum += Weighted ? weights[entry] * slice[targets[entry]] : slice[targets[entry]];
        }
        y[row] = sum + rest(row);
    }
}

/// The same on all threads, for the rows first..last-1. `rest` also gets the row within its block.
template <class Rest>
void multiply_range(const Csr& csr, std::size_t first, std::size_t last, const double* x, double* y,
                    Rest rest) {
    for_blocks(last - first, rows_per_block, [&](std::size_t begin, std::size_t end) {
        for (std::size_t row = first + begin; row < first + end;) {
            const std::size_t block = row / csr.width * csr.width;
            const std::size_t stop = std::min(first + end, block + csr.width);
            const auto rest_here = [rest, block](std::size_t r) { return rest(r, r - block); };
            if (csr.weighted()) {
                multiply_rows<true>(csr, row, stop, x, y, rest_here);
            } else {
                multiply_rows<false>(csr, row, stop, x, y, rest_here);
            }
            row = stop;
        }
    });
}

/// `coupled(replica)` is 1 where the coupling applies, else 0.
template <class Coupled>
void multiply_all_pairs(const Network& network, const double* x, double* y, Coupled coupled) {
    const std::size_t nodes = network.nodes();
    const std::size_t last_layer = network.replicas() - nodes;
    // The totals wait in y's last layer, whose rows are done last, each in its own place.
    double* totals = y + last_layer;
    for_blocks(nodes, rows_per_block / 2, [&](std::size_t begin, std::size_t end) {
        std::fill(totals + begin, totals + end, 0.0);
        for (std::size_t first = 0; first <= last_layer; first += nodes) {
            for (std::size_t node = begin; node < end; ++node)
                totals[node] += coupled(first + node) * x[first + node];
        }
    });
    const auto ties = [=, omega = network.coupling().forward](std::size_t row, std::size_t node) {
        return omega * coupled(row) * (totals[node] - x[row]);
    };
    multiply_range(network.edges(), 0, last_layer, x, y, ties);
    multiply_range(network.edges(), last_layer, network.replicas(), x, y, ties);
}

template <class Coupled>
void multiply_chain(const Network& network, const double* x, double* y, Coupled coupled) {
    const std::size_t nodes = network.nodes();
    const std::size_t replicas = network.replicas();
    multiply_range(
        network.edges(), 0, replicas, x, y,
        [=, rule = network.coupling()](std::size_t row, std::size_t /*node*/) {
            const double before = row >= nodes ? coupled(row - nodes) * x[row - nodes] : 0;
            const double after = row + nodes < replicas ? coupled(row + nodes) * x[row + nodes] : 0;
            return coupled(row) * (rule.backward * before + rule.forward * after);
        });
}

template <class Coupled>
void multiply_edges_and_ties(const Network& network, const double* x, double* y, Coupled coupled) {
    switch (network.coupling().kind) {
        case Coupling::Kind::all_pairs: return multiply_all_pairs(network, x, y, coupled);
        case Coupling::Kind::chain: return multiply_chain(network, x, y, coupled);
        case Coupling::Kind::none:
            return multiply_range(network.edges(), 0, network.replicas(), x, y,
                                  [](std::size_t, std::size_t) { return 0.0; });
    }
}

}  // namespace

void multiply(const Network& network, const double* x, double* y) {
    if (network.coupling().present_only) {
        multiply_edges_and_ties(network, x, y,
                                [present = network.present().data()](std::size_t row) {
                                    return static_cast<double>(present[row]);
                                });
    } else {
        multiply_edges_and_ties(network, x, y, [](std::size_t) { return 1.0; });
    }
    if (network.links().entries() > 0) {
        multiply_range(network.links(), 0, network.replicas(), x, y,
                       [y](std::size_t row, std::size_t) { return y[row]; });
    }
}

}  // namespace muxflow::host
