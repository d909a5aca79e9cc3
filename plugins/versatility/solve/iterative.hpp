// These iterative methods solve K x = b.
#pragma once

#include "versatility/solve/solver_stats.hpp"

namespace muxflow::versatility {

/// Holds a solve in progress, which starts at x = 0.
class LinearSolve {
public:
    LinearSolve(const Call& call, Apply matrix, In b, const SolverSettings& settings);

    /// Repeats x ← x + (b − Kx). With K = I − αB that sums the series Σ (αB)ᵏ b.
    void neumann();
    /// Follows Hestenes and Stiefel (1952). K must be symmetric and positive definite.
    void conjugate_gradients();
    /// Follows van der Vorst (1992), and starts afresh after a breakdown. `precondition` may be
    /// empty.
    void bicgstab(const Apply& precondition);
    /// Follows Saad and Schultz (1986), with restarts and the preconditioner on the right.
    void gmres(const Apply& precondition);
    /// Takes a solution from elsewhere, to measure it.
    void adopt(Vector solution);

    const Vector& x() const { return x_; }
    std::uint64_t products() const { return products_; }
    /// Returns ‖b − Kx‖ / (‖b‖ + ‖x‖). Against ‖b‖ alone, rounding would stop it short when K is
    /// nearly singular, as Katz's is by design.
    double residual() const { return residual_norm_ / (b_norm_ + x_norm_); }
    /// Returns ‖b − Kx‖ / ‖b‖, which is about the relative error of x.
    double error() const { return residual_norm_ / b_norm_; }

private:
    void multiply(In x, Out y);
    void measure();
    /// Moves x along a direction whose image under K is given. Returns whether to go on.
    bool step(double length, In direction, In image);
    bool unfinished() const;
    double wanted_norm() const { return settings_.tolerance * (b_norm_ + x_norm_); }
    void bicgstab_run(const Apply& precondition, const Vector& shadow);
    void gmres_cycle(const Apply& precondition, std::size_t length);

    const Call& call_;
    Apply matrix_;
    In b_;
    SolverSettings settings_;
    Vector x_;
    Vector r_;
    double b_norm_;
    double x_norm_ = 0;
    double residual_norm_;
    std::uint64_t products_ = 0;
};

}  // namespace muxflow::versatility
