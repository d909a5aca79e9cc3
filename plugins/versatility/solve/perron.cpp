#include "versatility/solve/perron.hpp"

#include "versatility/solve/diagonal_block.hpp"

namespace muxflow::versatility {
namespace {

/// For a positive x, the Perron root lies between the least and the largest of (Bx)ᵢ/xᵢ (Collatz
/// and Wielandt). Entries at which both vectors are 0 lie outside the block.
struct RatioBounds {
    double low = HUGE_VAL;
    double high = 0;

    RatioBounds(In above, In below) {
        for (std::size_t i = 0; i < below.size(); ++i) {
            if (above[i] == 0 && below[i] == 0) continue;
            low = std::min(low, above[i] / below[i]);
            high = std::max(high, above[i] / below[i]);
        }
    }
};

/// Tells whether a few steps of power iteration prove the block's root to be below the value.
bool root_is_below(DiagonalBlock& block, double value) {
    constexpr int most_steps = 16;
    Vector x = block.ones();
    Vector image(x.size());
    for (int step = 0; step < most_steps; ++step) {
        block.apply(x, image);
        const RatioBounds bounds(image, x);
        if (bounds.high < value || bounds.low >= value) return bounds.high < value;
        for (std::size_t i = 0; i < x.size(); ++i) x[i] = x[i] / 4 + image[i] / bounds.high;
    }
    return false;
}

/// Runs inverse iteration, shifted by the upper bound on the root (Noda, 1971). A factorisation
/// fails below the root, so where that bound falls slowly, bisection takes every second step.
class InverseIteration {
public:
    explicit InverseIteration(DiagonalBlock& block)
        : block_(block),
          pair_{.vector = block.ones(), .stats = {"inverse", 0, 0, block.members().size()}} {}

    Eigenpair run() && {
        pair_.evaluate(block_.call(), block_.as_operator());
        const RatioBounds bounds(pair_.image, pair_.vector);
        low_ = bounds.low;
        high_ = bounds.high;
        if (is_closed()) return std::move(pair_);
        for (double last_fall = HUGE_VAL; !is_closed();) {
            const double before = high_;
            step_from_above();
            const double fall = before - high_;
            if (fall < 1e-9 * high_ && !is_closed()) step(high_ * (1 - width / 2));
            if (8 * fall >= last_fall && !is_closed()) step(std::sqrt(low_) * std::sqrt(high_));
            last_fall = fall;
        }
        step_from_above();
        pair_.evaluate(block_.call(), block_.as_operator());
        return std::move(pair_);
    }

private:
    static constexpr double width = 64 * rounding;

    bool is_closed() const { return !(high_ - low_ > width * high_); }

    void step_from_above() {
        for (double margin = 4 * rounding; !step(high_ * (1 + margin)); margin *= 4) {
            if (margin > 1) throw_out_of_range();
        }
    }

    bool step(double shift) {
        ++pair_.stats.iterations;
        if (!block_.factorise(shift)) {
            low_ = std::max(low_, shift);
            return false;
        }
        // A solve is cheap beside a factorisation. The floor keeps the vector positive.
        Vector& x = pair_.vector;
        Vector& next = pair_.image;
        for (int solve = 0; solve < 3; ++solve) {
            for (double& value : x) value *= std::min(shift, 1.0);
            block_.solve(x, next);
            const RatioBounds bounds(x, next);
            high_ = std::min(high_, shift - bounds.low * (1 - 1e3 * rounding));
            if (solve == 2) low_ = std::max(low_, shift - bounds.high * (1 + 1e3 * rounding));
            const double largest = std::ranges::max(next);
            if (!std::isnormal(largest)) throw_out_of_range();
            for (std::size_t i = 0; i < x.size(); ++i)
                x[i] = x[i] > 0 ? std::max(next[i] / largest, 1e-180) : 0;
        }
        return true;
    }

    DiagonalBlock& block_;
    Eigenpair pair_;
    double low_ = 0;
    double high_ = 0;
};

/// Without symmetry a small residual does not prove the eigenvalue. Tight ratio bounds do, but a
/// localised vector has none, since its tail is noise. Then the error is the residual over the
/// cosine between the right and the left eigenvector, of which a rough one will do.
bool confirm_value(DiagonalBlock& block, Eigenpair& pair, const SolverSettings& settings) {
    if (block.symmetric()) return true;
    const RatioBounds bounds(pair.image, pair.vector);
    if (bounds.high - bounds.low <= settings.most_error() * bounds.low) return true;
    const Call& call = block.call();
    for (const double tolerance : {1e-4, 1e-11}) {
        const SolverSettings rough{.tolerance = tolerance,
                                   .max_iterations = 2 * pair.stats.iterations + 100};
        const Eigenpair left =
            dominant_eigenpair(call, block.as_operator(true), pair.vector, rough);
        if (!left.stats.meets(rough)) return false;
        const double cosine = dot(call, left.vector, pair.vector);
        if (cosine < 100 * tolerance) continue;
        pair.value = dot(call, left.vector, pair.image) / cosine;
        return pair.stats.residual <= settings.most_error() * cosine;
    }
    return false;
}

Eigenpair perron_pair(DiagonalBlock& block, const SolverSettings& settings) {
    constexpr double factorisations = 12;
    const bool automatic = settings.solver == "auto";
    if (automatic && block.is_small()) return InverseIteration(block).run();
    Eigenpair pair = dominant_eigenpair(
        block.call(), block.as_operator(), block.ones(), settings, [&](std::uint64_t products) {
            return automatic && block.better_eliminated(products, factorisations);
        });
    if (pair.stats.meets(settings) && confirm_value(block, pair, settings)) return pair;
    if (automatic && block.better_eliminated(settings.max_iterations, factorisations))
        return InverseIteration(block).run();
    pair.stats.require(settings);
    block.call().warn(fmt::format(
        "the scores span so many orders of magnitude that {} cannot confirm the leading "
        "eigenvalue, {:.9g}; {}",
        pair.stats.solver, pair.value,
        automatic ? "PageRank does not have this weakness" : "try solver = \"auto\""));
    return pair;
}

}  // namespace

Eigenpair perron_pair_unless_below(const StrongComponents& components, Index component,
                                   double least, const SolverSettings& settings) {
    const auto members = components.members(component);
    if (members.size() == 1) return {.value = components.loop(members[0]), .vector = {1.0}};
    DiagonalBlock block(components, component);
    if (least > 0 && root_is_below(block, least)) return {};
    Eigenpair pair = perron_pair(block, settings);
    pair.vector = block.of_members(std::move(pair.vector));
    return pair;
}

Vector radius_bounds(const StrongComponents& components) {
    const Network& matrix = components.call().network();
    const bool closed = components.count() == 1 || matrix.symmetric();
    UninitialisedVector<double> row_sums(matrix.replicas());
    components.call().for_each(matrix.replicas(), row_grain, [&](Index replica) {
        double sum =
            matrix.coupling().all_pairs * (std::max(components.clique_size(replica), 1U) - 1);
        const auto add_if_inside = [&](Index other, double weight) {
            sum += components.component_of(other) == components.component_of(replica) ? weight : 0;
        };
        matrix.for_each_sparse_interlayer_arc(replica, add_if_inside);
        if (closed) {
            sum += matrix.intralayer()[replica].strength();
        } else {
            matrix.for_each_intralayer_arc(replica, add_if_inside);
        }
        row_sums[replica] = sum;
    });
    Vector bounds(components.count());
    for (Index replica = 0; replica < matrix.replicas(); ++replica) {
        double& bound = bounds[components.component_of(replica)];
        bound = std::max(bound, row_sums[replica]);
    }
    return bounds;
}

SpectralRadius spectral_radius(const StrongComponents& components, const Vector& bounds,
                               const SolverSettings& settings) {
    std::vector<Index> candidates;
    for (Index component = 0; component < components.count(); ++component) {
        if (bounds[component] > 0) candidates.push_back(component);
    }
    std::ranges::stable_sort(candidates, std::greater{},
                             [&](Index component) { return bounds[component]; });

    SpectralRadius radius;
    const auto least = [&] { return radius.value * (1 - eigenvalue_tie); };
    Vector roots(components.count());
    for (const Index component : candidates) {
        if (bounds[component] < least()) break;
        Eigenpair pair = perron_pair_unless_below(components, component, least(), settings);
        if (pair.vector.empty() || pair.value < least()) continue;
        radius.stats.include(pair.stats);
        radius.value = std::max(radius.value, roots[component] = pair.value);
        radius.dominant[component] = std::move(pair.vector);
    }
    std::erase_if(radius.dominant, [&](const auto& found) { return roots[found.first] < least(); });
    const double error = std::max(1000 * rounding, radius.stats.residual);
    for (const auto& found : radius.dominant)
        radius.tie_is_exact &= roots[found.first] >= radius.value * (1 - error);
    return radius;
}

}  // namespace muxflow::versatility
