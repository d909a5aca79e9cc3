#include "versatility/solve/block_substitution.hpp"

#include "versatility/solve/diagonal_block.hpp"
#include "versatility/solve/iterative.hpp"

namespace muxflow::versatility {
namespace {

/// Solves (I − αB) x = b on one block: by products alone while that pays, and then with factors.
class BlockSolver {
public:
    BlockSolver(DiagonalBlock& block, double alpha, In b, const SolverSettings& settings)
        : block_(block), alpha_(alpha), b_(b), settings_(settings) {}

    Vector solve(SolverStats& stats) && {
        const bool chosen = settings_.solver != "auto";
        if (settings_.solver == "direct" || settings_.solver == "neumann") {
            run(settings_.solver, false);
        } else if (!chosen && block_.is_small()) {
            run("direct", false);
        } else if (chosen && settings_.preconditioner != "auto") {
            run(settings_.solver, settings_.preconditioner == "ilu");
        } else if (!run_without_factors()) {
            const bool direct = !chosen && block_.better_eliminated(patience(), 0.1);
            run(direct ? "direct" : (chosen ? settings_.solver : "gmres"),
                !direct && settings_.preconditioner != "none");
        }
        stats_.require(settings_);
        if (stats_.solver != "direct" && !solve_->is_accurate())
            throw Error(fmt::format(
                "the scores span too many orders of magnitude for {}; for Katz, try solver = "
                "\"direct\", a larger epsilon or a smaller alpha",
                stats_.solver));
        stats.include(stats_);
        return std::move(*solve_).x();
    }

private:
    std::uint64_t patience() const { return 2 * products_before_ordering(b_.size()); }

    bool run_without_factors() {
        const bool ilu = settings_.preconditioner == "ilu";
        const bool chosen = settings_.solver != "auto";
        const std::string_view krylov = block_.symmetric() && !ilu ? "cg" : "bicgstab";
        run(chosen ? settings_.solver : krylov, ilu, [&](std::uint64_t products) {
            return products >= patience() || (!chosen && block_.better_eliminated(products, 1));
        });
        return stats_.meets(settings_) && solve_->is_accurate();
    }

    void run(std::string_view solver, bool with_ilu, GiveUp give_up = {}) {
        const Call& call = block_.call();
        const auto system = [this, &call](In x, Out y) {
            block_.apply(x, y);
            assign(call, y, [x, y, alpha = alpha_](std::size_t i) { return x[i] - alpha * y[i]; });
        };
        Apply invert;
        if (with_ilu || solver == "direct") {
            if (!block_.factorise(1 / alpha_,
                                  with_ilu ? Elimination::Fill::none : Elimination::Fill::all))
                throw Error(
                    "the equations are singular up to rounding; for Katz, set a larger "
                    "epsilon or a smaller alpha");
            invert = [this, &call](In x, Out y) {
                block_.solve(x, y);
                scale(call, y, 1 / alpha_);
            };
        }
        LinearSolve& solve = solve_.emplace(call, system, b_, settings_, std::move(give_up));
        if (solver == "neumann") solve.neumann();
        if (solver == "cg") solve.conjugate_gradients();
        if (solver == "bicgstab") solve.bicgstab(invert);
        if (solver == "gmres") solve.gmres(invert);
        if (solver == "direct") solve.directly(invert);
        stats_ = {std::string(solver) + (with_ilu ? "+ilu" : ""), solve.products(),
                  solve.residual(), block_.members().size()};
    }

    DiagonalBlock& block_;
    double alpha_;
    In b_;
    const SolverSettings& settings_;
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
      x_(components.replicas()),
      exponents_(components.count()) {}

int BlockSubstitution::gather_inflow(Index component) {
    int exponent = 0;
    if (largest_exponent_ > 0)
        components_.for_each_source(
            component, [&](Index source) { exponent = std::max(exponent, exponents_[source]); });
    const auto members = components_.members(component);
    inflow_.assign(members.size(), std::ldexp(base_, -exponent));
    if (component == 0) return 0;
    // The component's own values are still 0, and a clique never leaves its component.
    components_.call().for_each(members.size(), row_grain, [&](std::size_t k) {
        components_.matrix().for_each_sparse_arc(members[k], [&](Index source, double weight) {
            const int shift =
                exponent > 0 ? exponents_[components_.component_of(source)] - exponent : 0;
            inflow_[k] +=
                alpha_ * weight * (shift == 0 ? x_[source] : std::ldexp(x_[source], shift));
        });
    });
    return exponent;
}

void BlockSubstitution::solve(Index component) {
    const int exponent = gather_inflow(component);
    const double largest = std::ranges::max(inflow_);
    if (largest == 0) return;
    if (const auto members = components_.members(component); members.size() == 1) {
        inflow_[0] = 1 / (1 - alpha_ * components_.loop(members[0]));
        return set(component, inflow_, largest, exponent);
    }
    DiagonalBlock block(components_, component);
    const Vector b = block.vector([&](std::size_t k) { return inflow_[k] / largest; });
    set(component, block.of_members(BlockSolver(block, alpha_, b, settings_).solve(stats_)),
        largest, exponent);
}

void BlockSubstitution::set(Index component, In values, double factor, int exponent) {
    const double largest = std::ranges::max(values);
    if (!std::isfinite(largest) || !std::isfinite(factor)) throw_out_of_range();
    constexpr int room = 300;  // Values below 2³⁰⁰ need no exponent, and can still be multiplied.
    exponents_[component] = std::max(0, exponent + std::ilogb(factor) + std::ilogb(largest) - room);
    largest_exponent_ = std::max(largest_exponent_, exponents_[component]);
    factor = std::ldexp(factor, exponent - exponents_[component]);
    const auto members = components_.members(component);
    // True values are never negative; rounding can make one that is next to 0 so.
    components_.call().for_each(members.size(), vector_grain, [&](std::size_t k) {
        x_[members[k]] = factor * std::max(values[k], 0.0);
    });
}

ScaledSolution BlockSubstitution::solution() && {
    const Call& call = components_.call();
    const bool rescaled = largest_exponent_ > 688;
    if (largest_exponent_ > 0)
        assign(call, x_, [&](std::size_t i) {
            return std::ldexp(x_[i], exponents_[components_.component_of(static_cast<Index>(i))] -
                                         (rescaled ? largest_exponent_ : 0));
        });
    if (rescaled)
        assign(call, x_, [&, top = std::ranges::max(x_)](std::size_t i) { return x_[i] / top; });
    return {std::move(x_), rescaled};
}

}  // namespace muxflow::versatility
