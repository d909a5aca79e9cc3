#include "versatility/solve/block_substitution.hpp"

#include <fmt/format.h>

#include "versatility/solve/direct.hpp"
#include "versatility/solve/ilu.hpp"
#include "versatility/solve/iterative.hpp"

namespace muxflow::versatility {
namespace {

/// Solves (I − αB) x = b on one block, falling back from cheap methods on sturdy ones.
class BlockSolver {
public:
    BlockSolver(DiagonalBlock& block, double alpha, In b, const SolverSettings& settings)
        : block_(block), alpha_(alpha), b_(b), settings_(settings) {}

    const Vector& solve() {
        // What converges without a preconditioner takes a few hundred products.
        constexpr std::uint64_t trial = 1000;
        const std::uint64_t all = settings_.max_iterations;
        const bool may_skip_ilu = settings_.preconditioner != "ilu";
        const bool may_use_ilu = settings_.preconditioner != "none";
        if (settings_.solver == "auto") {
            if (may_skip_ilu && block_.symmetric() && attempt("cg", false, trial)) return finish();
            if (may_skip_ilu && attempt("bicgstab", false, trial)) return finish();
            if (may_use_ilu && attempt("bicgstab", true, trial)) return finish();
            if (factorises_cheaply(block_) && attempt("direct", false, all)) return finish();
            attempt("gmres", may_use_ilu, all);
        } else if (settings_.solver == "direct" || settings_.solver == "neumann") {
            attempt(settings_.solver, false, all);
        } else if (!(may_skip_ilu && may_use_ilu && attempt(settings_.solver, false, trial))) {
            attempt(settings_.solver, may_use_ilu, all);
        }
        return finish();
    }

    const SolverStats& stats() const { return stats_; }

private:
    bool attempt(std::string_view solver, bool with_ilu, std::uint64_t most_products) {
        const Call& call = block_.call();
        SolverSettings limited = settings_;
        limited.max_iterations = std::min(most_products, settings_.max_iterations);
        const auto system = [this, &call](In x, Out y) {
            block_.apply(x, y);
            assign(call, y, [&](std::size_t i) { return x[i] - alpha_ * y[i]; });
        };
        Apply precondition;
        if (with_ilu) {
            if (!ilu_) ilu_.emplace(call, block_.bordered_system(alpha_));
            precondition = [this](In x, Out y) { ilu_->solve(x, y); };
        }
        LinearSolve& solve = solve_.emplace(call, system, b_, limited);
        if (solver == "neumann") solve.neumann();
        if (solver == "cg") solve.conjugate_gradients();
        if (solver == "bicgstab") solve.bicgstab(precondition);
        if (solver == "gmres") solve.gmres(precondition);
        if (solver == "direct")
            solve.adopt(solve_directly(block_, alpha_, b_).value_or(Vector(b_.size())));
        stats_ = {std::string(solver) + (with_ilu ? "+ilu" : ""), solve.products(),
                  solve.residual(), b_.size()};
        return stats_.meets(settings_) && is_plausible();
    }

    /// Where x is vastly larger than b, almost any large vector has a small relative residual. LU
    /// does not have that weakness; other solutions must also fit b itself, and be no less than it.
    bool is_plausible() const {
        constexpr double slack = 0.01;
        const bool at_least_b =
            std::ranges::equal(solve_->x(), b_, [](double x, double b) { return x >= b - slack; });
        return at_least_b && (stats_.solver == "direct" || solve_->error() <= slack);
    }

    const Vector& finish() const {
        stats_.require(settings_);
        if (!is_plausible())
            throw Error(fmt::format(
                "the scores span too many orders of magnitude for {}; for Katz, try solver = "
                "\"direct\", a larger epsilon or a smaller alpha",
                stats_.solver));
        if (stats_.solver != "direct" &&
            solve_->error() > std::max(1e-6, 1e6 * settings_.tolerance)) {
            block_.call().warn(
                "the equations are nearly singular, so scores may have fewer than six right "
                "digits; lower the tolerance to be sure");
        }
        return solve_->x();
    }

    DiagonalBlock& block_;
    double alpha_;
    In b_;
    const SolverSettings& settings_;
    std::optional<IncompleteLu> ilu_;
    std::optional<LinearSolve> solve_;
    SolverStats stats_;
};

}  // namespace

BlockSubstitution::BlockSubstitution(const StrongComponents& components, double alpha, double base,
                                     const SolverSettings& settings)
    : components_(components),
      alpha_(alpha),
      base_(base),
      settings_(settings),
      x_(components.replicas()) {}

In BlockSubstitution::inflow(Index component) {
    const auto members = components_.members(component);
    inflow_.resize(members.size());
    // The component's own values are still 0, and a clique never leaves its component.
    components_.call().for_each(members.size(), row_grain, [&](std::size_t i) {
        double sum = 0;
        if (component > 0)
            components_.matrix().for_each_sparse_arc(members[i], [&](Index source, double weight) {
                sum += weight * components_.column_scale(source) * x_[source];
            });
        inflow_[i] = base_ + alpha_ * sum;
    });
    return inflow_;
}

void BlockSubstitution::solve(Index component) {
    const double largest = std::ranges::max(inflow(component));
    if (largest == 0) return;
    if (!std::isfinite(largest))
        throw Error(
            "the scores grow past 1e308 along a chain of layers or nodes; for Katz, set a larger "
            "epsilon or a smaller alpha");
    const auto members = components_.members(component);
    if (members.size() == 1) {
        x_[members[0]] = largest / (1 - alpha_ * components_.loop(members[0]));
        return;
    }
    for (double& value : inflow_) value /= largest;  // Norms must not overflow.
    DiagonalBlock block(components_, component);
    BlockSolver solver(block, alpha_, inflow_, settings_);
    set(component, solver.solve(), largest);
    stats_.include(solver.stats());
}

void BlockSubstitution::set(Index component, In values, double factor) {
    const auto members = components_.members(component);
    // True values are never negative; rounding can make one that is next to 0 so.
    components_.call().for_each(members.size(), vector_grain, [&](std::size_t i) {
        x_[members[i]] = factor * std::max(values[i], 0.0);
    });
}

}  // namespace muxflow::versatility
