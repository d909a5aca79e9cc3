// These types hold what a solver is asked for, and what it reports.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include <fmt/format.h>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::versatility {

/// An Apply computes y = M x.
using Apply = std::function<void(In x, Out y)>;

struct SolverSettings {
    std::string_view solver = "auto";
    std::string_view preconditioner = "auto";
    double tolerance = 1e-11;
    std::uint64_t max_iterations = 100'000;
};

struct SolverStats {
    std::string solver = "exact";
    std::uint64_t iterations = 0;
    double residual = 0;
    std::size_t rows = 0;

    /// Sums up the solves of several parts of a network.
    void include(const SolverStats& part) {
        if (part.rows > rows) {
            solver = part.solver;
            rows = part.rows;
        }
        iterations = std::max(iterations, part.iterations);
        residual = std::max(residual, part.residual);
    }

    /// Returns false for a residual that is not a number.
    bool meets(const SolverSettings& settings) const { return residual <= settings.tolerance; }

    void require(const SolverSettings& settings) const {
        if (meets(settings)) return;
        throw Error(fmt::format(
            "{} did not reach the tolerance of {:g} in {} iterations{}; try {}{}a looser tolerance",
            solver, settings.tolerance, iterations,
            std::isfinite(residual) ? fmt::format(" (the residual is {:.2g})", residual) : "",
            settings.solver == "auto" ? "" : "solver = \"auto\" or ",
            iterations >= settings.max_iterations ? "a higher max_iterations or " : ""));
    }
};

/// Residuals fall geometrically, so their logarithm is the measure of progress.
inline void report_progress(const Call& call, double residual, double tolerance) {
    if (residual > 0 && residual < 1) call.progress(std::log(residual) / std::log(tolerance));
}

}  // namespace muxflow::versatility
