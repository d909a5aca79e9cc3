#include "mesoscale/blocks/model.hpp"

#include <cmath>

#include <muxflow/toolkit/merge_rows.hpp>

namespace muxflow::mesoscale {

/// Sums Stirling's series, exact to rounding from 1000 on. std::lgamma is not safe on threads.
double BlockModel::large_log_factorial(double n) {
    return n * (std::log(n) - 1) + std::log(2 * std::numbers::pi * n) / 2 + 1 / (12 * n) -
           1 / (360 * n * n * n);
}

BlockModel::BlockModel(const Call& call) : log_factorials_(std::size_t{1} << 16) {
    for (std::size_t n = 2; n < log_factorials_.size(); ++n) {
        log_factorials_[n] = n < 1000 ? log_factorials_[n - 1] + std::log(n)
                                      : large_log_factorial(static_cast<double>(n));
    }
    const Network& out = call.network();
    const Network in = call.transposed();
    std::vector<std::uint64_t> degree_sums(out.layers());
    std::vector<std::uint64_t> present(out.layers());
    for (Index node = 0; node < out.nodes(); ++node) {
        call.check_interrupt();
        for (Index layer = 0; layer < out.layers(); ++layer) {
            const std::size_t before = neighbours_.items();
            for_each_in_either(out.intralayer()[out.replica(layer, node)],
                               in.intralayer()[out.replica(layer, node)],
                               [&](Index other, double /*there*/, double /*back*/) {
                                   if (other != node) neighbours_.add({layer, other});
                               });
            const std::size_t degree = neighbours_.items() - before;
            degree_sums[layer] += degree;
            present[layer] += degree > 0 ? 1 : 0;
            constant_ -= log_factorial(degree);
        }
        neighbours_.close();
    }
    for (Index layer = 0; layer < out.layers(); ++layer) {
        const std::uint64_t edges = degree_sums[layer] / 2;
        block_pair_terms_.add(0);
        for (std::uint64_t blocks = 1; blocks <= present[layer]; ++blocks)
            block_pair_terms_.add(log_choose(blocks * (blocks + 1) / 2 + edges - 1, edges));
        block_pair_terms_.close();
    }
    const double layer_sets =
        out.layers() * std::numbers::ln2 + std::log1p(-std::exp2(-1.0 * out.layers()));
    constant_ += log_factorial(nodes()) + std::log(nodes()) + nodes() * layer_sets;
}

}  // namespace muxflow::mesoscale
