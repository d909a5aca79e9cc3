// These iterative methods solve K x = b.
#pragma once

#include "versatility/solve/solver_stats.hpp"

namespace muxflow::versatility {

/// Holds a solve in progress, which starts at x = 0.
class LinearSolve {
public:
    /// The largest value of b must be 1.
    LinearSolve(const Call& call, Apply matrix, In b, const SolverSettings& settings,
                GiveUp give_up);

    /// Repeats x ← x + (b − Kx). With K = I − αB that sums the series Σ (αB)ᵏ b.
    void neumann();
    /// Follows Hestenes and Stiefel (1952). K must be symmetric and positive definite.
    void conjugate_gradients();
    /// Follows van der Vorst (1992), and starts afresh after a breakdown. `precondition` may be
    /// empty.
    void bicgstab(const Apply& precondition);
    /// Follows Saad and Schultz (1986), with restarts and the preconditioner on the right.
    void gmres(const Apply& precondition);
    /// Applies K⁻¹, and measures the result.
    void directly(const Apply& invert);

    Vector x() && { return std::move(x_); }
    std::uint64_t products() const { return products_; }
    /// Returns ‖b − Kx‖ / (‖b‖ + ‖x‖). Against ‖b‖ alone, rounding would stop it short when K is
    /// nearly singular, as Katz's is by design.
    double residual() const { return residual_norm_ / (b_norm_ + x_norm_); }
    /// Where x dwarfs b, almost any large vector has a small residual. But K⁻¹ is non-negative, so
    /// if no entry of b − Kx passes η, no entry of x is off by more than η times its value for b
    /// = 1. This tells whether η is small, up to what rounding x does.
    bool is_accurate() const { return largest_miss_ <= 10 * settings_.most_error(); }

private:
    void multiply(In x, Out y);
    void measure();
    /// Moves x along a direction whose image under K is given. Returns whether to go on.
    bool step(double length, In direction, In image);
    bool unfinished() const;
    double wanted_norm() const {
        return std::min(settings_.tolerance * (b_norm_ + x_norm_), norm_for_accuracy_);
    }
    void bicgstab_run(const Apply& precondition, const Vector& shadow);
    void gmres_cycle(const Apply& precondition, std::size_t length);

    const Call& call_;
    Apply matrix_;
    In b_;
    SolverSettings settings_;
    GiveUp give_up_;
    Vector x_;
    Vector r_;
    double b_norm_;
    double x_norm_ = 0;
    double residual_norm_;
    double largest_miss_ = 1;
    double norm_for_accuracy_ = HUGE_VAL;
    std::uint64_t products_ = 0;
};

}  // namespace muxflow::versatility
