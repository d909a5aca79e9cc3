#include "versatility/solve/substitution.hpp"

#include "versatility/solve/direct.hpp"
#include "versatility/solve/ilu.hpp"
#include "versatility/solve/iterative.hpp"

namespace muxflow::versatility {
namespace {

/// Solves (I − αB) x = b on one block, falling back from cheap methods on sturdy ones.
class BlockSolver {
public:
    BlockSolver(Block& block, double alpha, In b, const SolverSettings& settings)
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

    const Effort& effort() const { return effort_; }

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
        effort_ = {std::string(solver) + (with_ilu ? "+ilu" : ""), solve.products(),
                   solve.residual(), b_.size()};
        return effort_.meets(settings_) && believable();
    }

    /// Where x is vastly larger than b, almost any large vector has a small relative residual. LU
    /// does not have that weakness; other solutions must also fit b itself, and be no less than it.
    bool believable() const {
        constexpr double slack = 0.01;
        const bool at_least_b =
            std::ranges::equal(solve_->x(), b_, [](double x, double b) { return x >= b - slack; });
        return at_least_b && (effort_.solver == "direct" || solve_->error() <= slack);
    }

    const Vector& finish() const {
        effort_.require(settings_);
        if (!believable())
            fail(
                "the scores span too many orders of magnitude for {}; for Katz, try solver = "
                "\"direct\", a larger epsilon or a smaller alpha",
                effort_.solver);
        if (effort_.solver != "direct" &&
            solve_->error() > std::max(1e-6, 1e6 * settings_.tolerance)) {
            block_.call().warn(
                "the equations are nearly singular, so scores may have fewer than six right "
                "digits; lower the tolerance to be sure");
        }
        return solve_->x();
    }

    Block& block_;
    double alpha_;
    In b_;
    const SolverSettings& settings_;
    std::optional<IncompleteLu> ilu_;
    std::optional<LinearSolve> solve_;
    Effort effort_;
};

}  // namespace

Substitution::Substitution(const Classes& classes, double alpha, double base,
                           const SolverSettings& settings)
    : classes_(classes), alpha_(alpha), base_(base), settings_(settings), x_(classes.replicas()) {}

In Substitution::inflow(Index group) {
    const auto members = classes_.members(group);
    inflow_.resize(members.size());
    // The class's own values are still 0, and a clique never leaves its class.
    classes_.call().for_each(members.size(), row_grain, [&](std::size_t i) {
        double sum = 0;
        if (group > 0)
            classes_.matrix().for_each_arc(members[i], [&](Index source, double weight) {
                sum += weight * classes_.column_scale(source) * x_[source];
            });
        inflow_[i] = base_ + alpha_ * sum;
    });
    return inflow_;
}

void Substitution::solve(Index group) {
    const double largest = std::ranges::max(inflow(group));
    if (largest == 0) return;
    if (!std::isfinite(largest))
        fail(
            "the scores grow past 1e308 along a chain of layers or nodes; for Katz, set a larger "
            "epsilon or a smaller alpha");
    const auto members = classes_.members(group);
    if (members.size() == 1) {
        x_[members[0]] = largest / (1 - alpha_ * classes_.loop(members[0]));
        return;
    }
    for (double& value : inflow_) value /= largest;  // norms must not overflow
    Block block(classes_, group);
    BlockSolver solver(block, alpha_, inflow_, settings_);
    set(group, solver.solve(), largest);
    effort_.include(solver.effort());
}

void Substitution::set(Index group, In values, double factor) {
    const auto members = classes_.members(group);
    // True values are never negative; rounding can make one that is next to 0 so.
    classes_.call().for_each(members.size(), vector_grain, [&](std::size_t i) {
        x_[members[i]] = factor * std::max(values[i], 0.0);
    });
}

}  // namespace muxflow::versatility
