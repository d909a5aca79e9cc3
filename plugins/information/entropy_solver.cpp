#include "information/entropy_solver.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "information/exact.hpp"

namespace muxflow::information {

Param method_param() {
    return Param::choice("method",
                         "exact takes all eigenvalues. auto does so up to 3,000 connected rows, "
                         "and fewer if there are many layers.",
                         {"auto", "exact", "estimate"});
}

Param probes_param() {
    return Param::integer(
               "probes",
               "For an estimate; four times as many halve its error. Left out: 16 to "
               "1,024, the more the smaller the network; very sparse pairs of layers need none.")
        .at_least(16)
        .at_most(1e6);
}

EntropySolver::EntropySolver(const Call& call, const DensityMatrix& largest, double count)
    : call_(call) {
    const auto method = call.get<std::string_view>("method");
    const auto block = static_cast<double>(largest.largest_component());
    const bool affordable =
        block <= 3000 && (block <= 128 || count * block * block * block <= 5e10);
    if (method == "exact" || (method == "auto" && affordable)) return;
    const auto size = static_cast<double>(std::max(largest.rows(), largest.entries() / 32));
    const double probes_in_budget = 2e6 / (size + 1) / std::max(1.0, count / 4);
    const std::int64_t probes = call.find<std::int64_t>("probes").value_or(
        static_cast<std::int64_t>(std::clamp(probes_in_budget, count > 100 ? 16.0 : 32.0, 1024.0)));
    // Where even the fewest probes are much work, short runs save more than they cost in accuracy.
    sampling_ = {static_cast<std::size_t>(probes), call.seed(), probes_in_budget < 32 ? 2 : 0.1};
}

Estimate EntropySolver::entropy(const DensityMatrix& density, double order,
                                Progress::Share share) const {
    // With at most one edge, no eigenvalue differs from 0 or 1. Order 2 needs no eigenvalues.
    if (density.rows() <= 2 || order == 2) {
        share.reach(1);
        return {density.rows() <= 2 ? 0 : -std::log(density.purity())};
    }
    const EntropyFunction function(order, std::ranges::max(density.diagonal));
    const Estimate trace = sampling_ ? estimate_trace(call_, density, function, *sampling_, share)
                                     : exact_trace(call_, density, function, share);
    // The logarithm carries an error over linearly only while it is small.
    if (sampling_ && order != 1 && !(trace.standard_error() < trace.value / 4)) {
        throw Error(
            order < 1 && trace.bias > trace.standard_error() / 2
                ? fmt::format(
                      "the estimate of order {} cannot resolve the smallest eigenvalues, as the "
                      "weights span too wide a range; raise 'order', or use method = \"exact\"",
                      order)
                : fmt::format("the estimate of order {} is too noisy to use; raise 'probes', lower "
                              "'order', or use "
                              "method = \"exact\"",
                              order));
    }
    Estimate entropy = Estimate{}.add(function.slope(trace.value), trace);
    entropy.value = function.entropy(trace.value);
    // An exact value states its rounding only where that shows, at a low order of a wide spectrum.
    if (!sampling_ && entropy.bias < 1e-8) entropy.bias = 0;
    return entropy;
}

}  // namespace muxflow::information
