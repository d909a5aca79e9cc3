#include "information/stochastic.hpp"

#include <algorithm>
#include <numeric>

#include <muxflow/toolkit/random.hpp>

#include "information/lanczos.hpp"

namespace muxflow::information {
namespace {

constexpr std::size_t controls = 3;
using Traces = std::array<double, controls>;

struct Probe {
    double value;
    double half_gap;   ///< The two quadrature rules differ by twice this.
    Traces surpluses;  ///< Each is zᵀρᵏz less its known mean.
};

double mean_of(const Vector& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// Splits a variable into its mean and what the probes have beyond that.
struct Centred {
    double mean;
    Vector rest;

    template <class Get>
    Centred(std::span<const Probe> probes, Get get) : rest(probes.size()) {
        std::ranges::transform(probes, rest.begin(), get);
        mean = mean_of(rest);
        for (double& value : rest) value -= mean;
    }

    double dot(const Centred& other) const {
        return std::inner_product(rest.begin(), rest.end(), other.rest.begin(), 0.0);
    }

    /// Takes out the part that follows a control, whose true mean is 0.
    void regress_on(const Centred& control) {
        const double slope = dot(control) / control.dot(control);
        mean -= slope * control.mean;
        for (std::size_t k = 0; k < rest.size(); ++k) rest[k] -= slope * control.rest[k];
    }
};

Estimate regress(std::span<const Probe> probes, const Traces& known) {
    const auto count = static_cast<double>(probes.size());
    Centred values(probes, [](const Probe& probe) { return probe.value; });
    std::vector<Centred> used;
    double leverage = 1 / count;
    for (std::size_t k = 0; k < controls; ++k) {
        Centred control(probes, [&](const Probe& probe) { return probe.surpluses[k] / known[k]; });
        for (const Centred& earlier : used) control.regress_on(earlier);
        if (control.dot(control) < 1e-24) continue;  // It says nothing that the others do not.
        values.regress_on(control);
        leverage += control.mean * control.mean / control.dot(control);
        used.push_back(std::move(control));
    }
    // Residuals understate the noise, and the slopes add some: this gives an intercept's usual
    // error.
    const double inflation =
        std::sqrt(leverage * count * (count - 1) / (count - 1 - static_cast<double>(used.size())));
    for (double& deviation : values.rest) deviation *= inflation;
    return {values.mean, std::move(values.rest),
            Centred(probes, [](const Probe& probe) { return probe.half_gap; }).mean};
}

std::array<Probe, lanes> read_probes(const ProbeBlock& block, const EntropyFunction& function,
                                     const Traces& known) {
    std::array<Probe, lanes> probes{};
    for (std::size_t lane = 0; lane < lanes; ++lane) {
        const Tridiagonal& run = block.run(lane);
        const double squares = block.squared_length(lane);
        const auto [gauss, radau] = run.enclose(function);
        const double alpha = run.alpha.empty() ? 0 : run.alpha[0];
        const double beta = run.alpha.empty() ? 0 : run.beta[0];
        probes[lane] = {squares * (gauss + radau) / 2,
                        squares * std::abs(gauss - radau) / 2,
                        {squares - known[0], squares * alpha - known[1],
                         squares * (alpha * alpha + beta * beta) - known[2]}};
    }
    return probes;
}

}  // namespace

Estimate estimate_trace(const Call& call, const DensityMatrix& density,
                        const EntropyFunction& function, std::size_t probes, std::uint64_t seed) {
    const std::size_t blocks = (probes + lanes - 1) / lanes;
    const Traces known{static_cast<double>(density.rows() - density.components.size()), 1,
                       density.purity()};
    const auto run_block = [&](std::size_t number, std::size_t /*end*/) {
        constexpr std::size_t most_steps = 400;
        ProbeBlock block(call, density, RandomStream(seed, number).bits());
        for (std::size_t steps = 0, next_look = 6;; next_look += next_look / 3) {
            for (; steps < next_look; ++steps) block.step();
            const std::array<Probe, lanes> found = read_probes(block, function, known);
            // The run is long enough when quadrature errs by far less than all probes together
            // will.
            Estimate own = regress(found, known);
            const double gap = std::exchange(own.bias, 0);
            const double noise = own.standard_error() / std::sqrt(static_cast<double>(blocks));
            if (gap <= std::max(noise / 10, 1e-12 * std::abs(own.value)) || steps >= most_steps)
                return found;
        }
    };
    call.require_memory(
        132.0 * static_cast<double>(density.rows() * std::min(blocks, call.workers())),
        "the estimate of an entropy", "use fewer --threads");
    std::vector<Probe> all;
    for (const auto& found : call.map_blocks(blocks, 1, run_block))
        all.insert(all.end(), found.begin(), found.end());
    return regress(all, known);
}

}  // namespace muxflow::information
