#include "mesoscale/blocks/model.hpp"

#include <cmath>

#include <muxflow/toolkit/merge_rows.hpp>

namespace muxflow::mesoscale {
namespace {

/// Sums Stirling's series, exact to rounding from 1000 on. std::lgamma is not safe on threads.
double large_log_factorial(double n) {
    return n * (std::log(n) - 1) + std::log(2 * std::numbers::pi * n) / 2 + 1 / (12 * n) -
           1 / (360 * n * n * n);
}

Vector tabulate_log_factorials(std::size_t most) {
    Vector table(std::max<std::size_t>(most + 1, 1000));
    for (std::size_t n = 2; n < table.size(); ++n)
        table[n] =
            n < 1000 ? table[n - 1] + std::log(n) : large_log_factorial(static_cast<double>(n));
    return table;
}

}  // namespace

BlockModel::BlockModel(const Call& call) {
    list_neighbours(call);
    const Index layers = call.network().layers();
    std::vector<std::uint64_t> degree_sums(layers);
    std::vector<std::uint64_t> present(layers);
    for (Index node = 0; node < nodes(); ++node) {
        for (const Replica& replica : replicas(node)) {
            degree_sums[replica.layer] += replica.degree;
            ++present[replica.layer];
        }
    }
    const std::uint64_t largest = nodes() + std::ranges::max(degree_sums);
    if (largest >= no_index)
        throw Error("the block model counts at most 2 billion edges in a layer; use fewer edges");
    log_factorials_ = tabulate_log_factorials(largest);

    for (Index node = 0; node < nodes(); ++node) {
        for (const Replica& replica : replicas(node)) constant_ -= log_factorial(replica.degree);
    }
    for (Index layer = 0; layer < layers; ++layer) {
        const std::uint64_t edges = degree_sums[layer] / 2;
        block_pair_terms_.add(0);
        for (std::uint64_t blocks = 1; blocks <= present[layer]; ++blocks)
            block_pair_terms_.add(log_choose(blocks * (blocks + 1) / 2 + edges - 1, edges));
        block_pair_terms_.close();
    }
    const double layer_sets = layers * std::numbers::ln2 + std::log1p(-std::exp2(-1.0 * layers));
    constant_ += log_factorial(nodes()) + std::log(nodes()) + nodes() * layer_sets;
}

void BlockModel::list_neighbours(const Call& call) {
    const Network& out = call.network();
    const Network in = call.transposed();
    for (Index node = 0; node < out.nodes(); ++node) {
        call.check_interrupt();
        for (Index layer = 0; layer < out.layers(); ++layer) {
            const std::size_t before = neighbours_.items();
            for_each_in_either(out.intralayer()[out.replica(layer, node)],
                               in.intralayer()[out.replica(layer, node)],
                               [&](Index other, double /*there*/, double /*back*/) {
                                   if (other != node) neighbours_.add({layer, other});
                               });
            if (const auto degree = static_cast<Index>(neighbours_.items() - before); degree > 0)
                replicas_.add({layer, degree});
        }
        neighbours_.close();
        replicas_.close();
    }
}

double BlockModel::log_choose(std::uint64_t n, std::uint64_t k) const {
    const auto of = [&](std::uint64_t count) {
        return count < log_factorials_.size() ? log_factorials_[count]
                                              : large_log_factorial(static_cast<double>(count));
    };
    return of(n) - of(k) - of(n - k);
}

}  // namespace muxflow::mesoscale
