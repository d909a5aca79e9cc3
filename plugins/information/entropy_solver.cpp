#include "information/entropy_solver.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "information/exact.hpp"
#include "information/stochastic.hpp"

namespace muxflow::information {

Param method_param() {
    return Param::choice("method",
                         "exact takes all eigenvalues. auto does so up to 3,000 connected rows, "
                         "and fewer if there are many layers.",
                         {"auto", "exact", "estimate"});
}

Param probes_param() {
    return Param::integer("probes",
                          "For an estimate; four times as many halve its error. Left out: 32 to "
                          "1,024, the more the smaller the network.")
        .at_least(16)
        .at_most(1e6);
}

EntropySolver::EntropySolver(const Call& call, const DensityMatrix& largest, double count)
    : call_(call) {
    const auto method = call.get<std::string_view>("method");
    const auto block = static_cast<double>(largest.largest_component());
    const bool affordable =
        block <= 3000 && (block <= 400 || count * block * block * block <= 3e11);
    if (method == "exact" || (method == "auto" && affordable)) return;
    seed_ = call.seed();
    const double probes_in_budget =
        2e6 / static_cast<double>(largest.rows() + 1) / std::max(1.0, count / 4);
    probes_ = call.find<std::int64_t>("probes").value_or(
        static_cast<std::int64_t>(std::clamp(probes_in_budget, 32.0, 1024.0)));
}

Estimate EntropySolver::entropy(const DensityMatrix& density, double order) const {
    // With at most one edge, no eigenvalue differs from 0 or 1.
    if (density.rows() <= 2) return {};
    const EntropyFunction function(order, std::ranges::max(density.diagonal));
    if (!seed_) return {function.entropy(exact_trace(call_, density, function))};

    const Estimate trace = estimate_trace(call_, density, function, probes_, *seed_);
    // The logarithm carries an error over linearly only while it is small.
    if (order != 1 && !(trace.standard_error() < trace.value / 4))
        throw Error(fmt::format(
            "the estimate of order {} is too noisy to use; raise 'probes', lower 'order', or use "
            "method = \"exact\"",
            order));
    Estimate entropy = Estimate{}.add(function.slope(trace.value), trace);
    entropy.value = function.entropy(trace.value);
    return entropy;
}

}  // namespace muxflow::information
