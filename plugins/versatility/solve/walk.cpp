#include "versatility/solve/walk.hpp"

namespace muxflow::versatility {

Vector inverse_strengths(const Call& call) {
    const Network& network = call.network();
    Vector inverse(network.replicas());
    call.multiply(network, Vector(network.replicas(), 1.0), inverse);
    assign(call, inverse, [&](std::size_t i) {
        if (inverse[i] > 0 && !std::isnormal(1 / inverse[i]))
            fail(
                "a node's strength does not fit floating-point numbers; scale the weights towards "
                "1");
        return inverse[i] > 0 ? 1 / inverse[i] : 0;
    });
    return inverse;
}

Walk::Walk(const Call& call, double damping, std::vector<std::uint8_t> targets)
    : call_(call),
      sources_(call.transposed()),
      damping_(damping),
      inverse_strength_(inverse_strengths(call)),
      targets_(std::move(targets)),
      target_share_(1 / static_cast<double>(std::ranges::count(targets_, 1))) {}

Stationary Walk::by_steps(const SolverSettings& settings) const {
    struct Tally {
        double change = 0;
        double largest_change = 0;
        double largest = 0;
        double moving = 0;  ///< The share on replicas with a way out.
    };
    const std::size_t size = targets_.size();
    Stationary state{Vector(size), {.solver = "power", .rows = size}};
    Vector outflow(size);
    Vector inflow(size);
    // The first round has no inflow, and so puts the whole walk on the targets.
    for (double moving = 0;; ++state.effort.iterations) {
        const double jump = (1 - damping_ * moving) * target_share_;
        const auto update = [&](std::size_t begin, std::size_t end) {
            Tally tally;
            for (std::size_t i = begin; i < end; ++i) {
                const double share = damping_ * inflow[i] + jump * targets_[i];
                const double change = std::abs(share - std::exchange(state.shares[i], share));
                outflow[i] = share * inverse_strength_[i];
                tally = {tally.change + change, std::max(tally.largest_change, change),
                         std::max(tally.largest, share),
                         tally.moving + (inverse_strength_[i] > 0 ? share : 0)};
            }
            return tally;
        };
        Tally all;
        for (const Tally& part : call_.map_blocks(size, vector_grain, update)) {
            all = {all.change + part.change, std::max(all.largest_change, part.largest_change),
                   std::max(all.largest, part.largest), all.moving + part.moving};
        }
        moving = all.moving;
        // The sum alone would let a few replicas of a large network stay far off.
        state.effort.residual = std::max(all.change, all.largest_change / all.largest);
        report_progress(call_, state.effort.residual, settings.tolerance);
        if (state.effort.meets(settings) || state.effort.iterations >= settings.max_iterations)
            break;
        call_.multiply(sources_, outflow, inflow);
    }
    state.effort.require(settings);
    return state;
}

Stationary Walk::by_eigenvector(const SolverSettings& settings) const {
    Vector outflow(targets_.size());
    const auto step = [&](In x, Out y) {
        const double jumping = call_.sum(x.size(), vector_grain, [&](std::size_t i) {
            outflow[i] = x[i] * inverse_strength_[i];
            return inverse_strength_[i] > 0 ? (1 - damping_) * x[i] : x[i];
        });
        call_.multiply(sources_, outflow, y);
        assign(call_, y, [&](std::size_t i) {
            return damping_ * y[i] + jumping * target_share_ * targets_[i];
        });
    };
    Dominant pair = find_dominant(call_, {targets_.size(), false, step}, settings);
    pair.effort.require(settings);
    scale(call_, pair.vector, 1 / total(call_, pair.vector));
    return {std::move(pair.vector), pair.effort};
}

}  // namespace muxflow::versatility
