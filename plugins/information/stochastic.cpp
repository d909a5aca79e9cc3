#include "information/stochastic.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

#include <muxflow/toolkit/random.hpp>

#include "information/lanczos.hpp"
#include "information/local_expansion.hpp"

namespace muxflow::information {
namespace {

constexpr std::size_t controls = 4;
using Traces = std::array<double, controls>;

struct Probe {
    double value;
    double half_gap;   ///< The two quadrature rules differ by twice this.
    Traces surpluses;  ///< Each is a control less its known mean, on a scale of about 1.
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

Estimate regress(std::span<const Probe> probes) {
    const auto count = static_cast<double>(probes.size());
    Centred values(probes, [](const Probe& probe) { return probe.value; });
    std::vector<Centred> used;
    double leverage = 1 / count;
    for (std::size_t k = 0; k < controls; ++k) {
        Centred control(probes, [&](const Probe& probe) { return probe.surpluses[k]; });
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

using Probes = std::array<Probe, lanes>;

/// A Sampler turns blocks of probes into samples of one trace.
class Sampler {
public:
    Sampler(const Call& call, const DensityMatrix& density, const EntropyFunction& function,
            std::uint64_t seed)
        : call_(call),
          density_(density),
          function_(function),
          seed_(seed),
          rank_(static_cast<double>(density.rows() - density.components.size())),
          purity_(density.purity()),
          expansion_(call, density, function) {}

    /// Runs block 0 until quadrature errs by less than `margin` times the block's sampling error.
    /// That sets the number of steps for the other blocks.
    Probes run_pilot(double margin, Progress::Share share);
    Probes run(std::size_t number, Progress::Share share) const;

private:
    std::uint64_t seed_of(std::size_t number) const { return RandomStream(seed_, number).bits(); }
    Probe read(const ProbeBlock& block, std::size_t lane, double expansion) const;
    Probes read(const ProbeBlock& block, const Lanes<lanes>& expansions) const;

    const Call& call_;
    const DensityMatrix& density_;
    const EntropyFunction& function_;
    std::uint64_t seed_;
    double rank_;
    double purity_;
    LocalExpansion expansion_;
    std::size_t steps_ = 0;
};

Probe Sampler::read(const ProbeBlock& block, std::size_t lane, double expansion) const {
    const Tridiagonal& run = block.run(lane);
    const double squares = block.squared_length(lane);
    const auto [gauss, radau] = run.enclose(function_);
    const double alpha = run.alpha.empty() ? 0 : run.alpha[0];
    const double beta = run.alpha.empty() ? 0 : run.beta[0];
    return {squares * (gauss + radau) / 2,
            squares * std::abs(gauss - radau) / 2,
            {squares / rank_ - 1, squares * alpha - 1,
             squares * (alpha * alpha + beta * beta) / purity_ - 1, expansion}};
}

Probes Sampler::read(const ProbeBlock& block, const Lanes<lanes>& expansions) const {
    Probes probes{};
    for (std::size_t lane = 0; lane < lanes; ++lane)
        probes[lane] = read(block, lane, expansions[lane]);
    return probes;
}

Probes Sampler::run_pilot(double margin, Progress::Share share) {
    constexpr std::size_t most_steps = 400;
    ProbeBlock block(call_, density_, seed_of(0));
    const Lanes<lanes> expansions = expansion_.quadratic_form(seed_of(0));
    double tolerance = std::numeric_limits<double>::infinity();
    // Fewer steps than this would leave both rules below the true value.
    steps_ = std::max<std::size_t>(2, static_cast<std::size_t>(function_.order() / 2) + 1);
    for (;; steps_ = std::min(most_steps, steps_ + 1 + steps_ / 8)) {
        while (block.steps() < steps_) {
            block.step();
            share.reach(1 - 30 / (30 + static_cast<double>(block.steps())));
        }
        // The probes' gaps are alike, so one of them tells when to look at all.
        const bool last = steps_ == most_steps;
        if (!last && read(block, 0, 0).half_gap > tolerance) continue;
        const Probes found = read(block, expansions);
        Estimate own = regress(found);
        const double gap = std::exchange(own.bias, 0);
        const double enough = std::max(margin * own.standard_error(), 1e-12 * std::abs(own.value));
        if (last || gap <= enough) {
            share.reach(1);
            return found;
        }
        // Short runs understate the noise, as they follow the controls too well.
        tolerance = std::max(enough, gap / 16);
    }
}

Probes Sampler::run(std::size_t number, Progress::Share share) const {
    ProbeBlock block(call_, density_, seed_of(number));
    while (block.steps() < steps_) {
        block.step();
        share.reach(static_cast<double>(block.steps()) / static_cast<double>(steps_));
    }
    return read(block, expansion_.quadratic_form(seed_of(number)));
}

}  // namespace

Estimate estimate_trace(const Call& call, const DensityMatrix& density,
                        const EntropyFunction& function, const Sampling& sampling,
                        Progress::Share share) {
    const auto [probes, seed, part] = sampling;
    const std::size_t blocks = (probes + lanes - 1) / lanes;
    call.require_memory(
        133.0 * static_cast<double>(density.rows() * std::min(blocks - 1, call.workers())) +
            8.0 * static_cast<double>(density.neighbours.items()),
        "the estimate of an entropy", "use fewer --threads");
    const Progress::Share block_share = share.part(1 / static_cast<double>(blocks));
    Sampler sampler(call, density, function, seed);
    std::vector<Probe> all(blocks * lanes);
    std::ranges::copy(sampler.run_pilot(part / std::sqrt(static_cast<double>(blocks)), block_share),
                      all.begin());
    call.for_each(blocks - 1, 1, [&](std::size_t task) {
        std::ranges::copy(sampler.run(task + 1, block_share), &all[(task + 1) * lanes]);
    });
    return regress(all);
}

}  // namespace muxflow::information
