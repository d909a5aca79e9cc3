// This is the recurrence of conjugate gradients (Hestenes and Stiefel, 1952), for K x = b with a K
// that is symmetric and positive definite in some inner product. The caller owns x, the residual r
// and the direction p, so that it can fuse its passes over them.
#pragma once

#include <optional>
#include <utility>

namespace muxflow::versatility {

/// `squares` is ⟨r, r⟩ at the start, when p = r. `curvature()` multiplies and returns ⟨p, Kp⟩.
/// `advance(α)` does x += αp and r −= αKp, and returns ⟨r, r⟩, or nothing to end the run.
/// `turn(β)` does p = r + βp.
template <class Curvature, class Advance, class Turn>
void run_conjugate_gradients(double squares, Curvature curvature, Advance advance, Turn turn) {
    while (const std::optional<double> next = advance(squares / curvature()))
        turn(*next / std::exchange(squares, *next));
}

}  // namespace muxflow::versatility
