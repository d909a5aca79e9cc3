#include "versatility/solve/walk.hpp"

#include "common/cliques.hpp"

namespace muxflow::versatility {

Vector strengths(const Call& call) {
    const Network& network = call.network();
    const std::vector<Index> cliques = clique_sizes(network);
    Vector sums(network.replicas());
    call.for_each(network.replicas(), row_grain, [&](Index replica) {
        double sum = network.edges()[replica].strength();
        network.for_each_crossing(replica, [&](Index /*other*/, double weight) { sum += weight; });
        if (in_clique(network, replica))
            sum += network.coupling().all_pairs * (cliques[network.node_of(replica)] - 1);
        sums[replica] = sum;
    });
    return sums;
}

Vector inverse_strengths(const Call& call) {
    Vector inverse = strengths(call);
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
      damping_(damping),
      inverse_strength_(inverse_strengths(call)),
      targets_(std::move(targets)),
      target_share_(1 / static_cast<double>(std::ranges::count(targets_, 1))) {}

Stationary Walk::by_steps(const SolverSettings& settings) const {
    return step_on({Vector(targets_.size()), {.solver = "power", .rows = targets_.size()}},
                   settings);
}

/// Up to a factor, the shares x solve x = d·A·D⁻¹·x + (1 − d)·v. That matrix is symmetric in the
/// inner product that D⁻¹ gives. The residual is the change that a step would make.
Stationary Walk::by_gradients(const SolverSettings& settings) const {
    const std::size_t size = targets_.size();
    Stationary state{Vector(size), {.solver = "cg", .rows = size}};
    {
        Vector& x = state.shares;
        UnfilledVector<double> residual(size);
        UnfilledVector<double> outflow(size);  // D⁻¹ times the direction
        UnfilledVector<double> inflow(size);
        const auto direction = [&](std::size_t i) {
            return inverse_strength_[i] > 0 ? outflow[i] / inverse_strength_[i] : 0;
        };
        double squares = call_.sum(size, vector_grain, [&](std::size_t i) {
            const double jump = (1 - damping_) * target_share_ * targets_[i];
            x[i] = inverse_strength_[i] > 0 ? 0 : jump;
            residual[i] = jump - x[i];
            outflow[i] = residual[i] * inverse_strength_[i];
            return residual[i] * outflow[i];
        });
        for (double left = 1; left > settings.tolerance / 4 && squares > 0 &&
                              state.effort.iterations + 1 < settings.max_iterations;
             ++state.effort.iterations) {
            call_.multiply(call_.network(), outflow, inflow);
            const double length = squares / call_.sum(size, vector_grain, [&](std::size_t i) {
                return outflow[i] * (direction(i) - damping_ * inflow[i]);
            });
            const auto [new_squares, change] = sum_pairs(call_, size, [&](std::size_t i) {
                const double along = direction(i);
                x[i] += length * along;
                residual[i] -= length * (along - damping_ * inflow[i]);
                return std::pair(residual[i] * residual[i] * inverse_strength_[i],
                                 std::abs(residual[i]));
            });
            const double beta = new_squares / std::exchange(squares, new_squares);
            assign(call_, outflow, [&](std::size_t i) {
                return residual[i] * inverse_strength_[i] + beta * outflow[i];
            });
            left = change;
            report_progress(call_, left, settings.tolerance);
        }
    }
    const double sum = total(call_, state.shares);
    if (!std::isnormal(sum)) return by_steps(settings);
    assign(call_, state.shares,
           [&](std::size_t i) { return std::max(state.shares[i], 0.0) / sum; });
    return step_on(std::move(state), settings);
}

Stationary Walk::step_on(Stationary state, const SolverSettings& settings) const {
    struct Tally {
        double change = 0;
        double largest_change = 0;
        double largest = 0;
        double moving = 0;  ///< The share on replicas with a way out.
    };
    const std::size_t size = targets_.size();
    UnfilledVector<double> outflow(size);
    Vector inflow(size);
    // Without shares there is no inflow, and the first round puts the whole walk on the targets.
    double moving = call_.sum(size, vector_grain, [&](std::size_t i) {
        outflow[i] = state.shares[i] * inverse_strength_[i];
        return inverse_strength_[i] > 0 ? state.shares[i] : 0;
    });
    for (bool flows = moving > 0;; flows = true) {
        if (flows) {
            call_.multiply_transposed(call_.network(), outflow, inflow);
            ++state.effort.iterations;
        }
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
        call_.multiply_transposed(call_.network(), outflow, y);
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
