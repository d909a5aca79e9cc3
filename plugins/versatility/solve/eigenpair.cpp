#include "versatility/solve/eigenpair.hpp"

#include <muxflow/toolkit/random.hpp>

#include "versatility/solve/krylov.hpp"

namespace muxflow::versatility {

void Eigenpair::evaluate(const Call& call, const Operator& matrix) {
    const double length = norm(call, vector);
    assign(call, vector, [&](std::size_t i) { return std::abs(vector[i]) / length; });
    image.resize(vector.size());
    matrix.apply(vector, image);
    ++stats.iterations;
    value = dot(call, vector, image);
    if (!std::isfinite(value) || value <= 0)
        throw Error("the scores do not fit floating-point numbers; scale the weights towards 1");
    stats.residual = std::sqrt(call.sum(vector.size(), vector_grain, [&](std::size_t i) {
        const double miss = image[i] / value - vector[i];
        return miss * miss;
    }));
}

namespace {

/// Leaves the pair as it was if the attempt fails, but for the products spent.
void try_krylov(const Call& call, const Operator& matrix, Eigenpair& pair,
                const SolverSettings& settings) {
    constexpr std::uint64_t trial = 400;
    auto vector =
        krylov_eigenvector(call, matrix, pair, std::max(settings.tolerance / 2, 1e-16),
                           pair.stats.iterations, std::min(trial, settings.max_iterations));
    if (!vector) return;
    Eigenpair found{.vector = std::move(*vector), .stats = pair.stats};
    found.stats.solver = matrix.symmetric ? "lanczos" : "arnoldi";
    found.evaluate(call, matrix);
    pair.stats.iterations = found.stats.iterations;
    if (found.stats.meets(settings)) pair = std::move(found);
}

Eigenpair dominant_eigenpair_from(const Call& call, const Operator& matrix, Vector start,
                                  const SolverSettings& settings) {
    const bool power = settings.solver == "power";
    Eigenpair pair{.vector = std::move(start),
                   .stats = {.solver = power ? "power" : "arpack", .rows = matrix.size}};
    pair.evaluate(call, matrix);
    const auto unfinished = [&] {
        return !pair.stats.meets(settings) && pair.stats.iterations < settings.max_iterations;
    };
    while (power && unfinished()) {
        // Keeping part of the old vector stops the swinging on bipartite networks and cycles.
        assign(call, pair.vector,
               [&](std::size_t i) { return pair.vector[i] / 2 + pair.image[i] / pair.value; });
        pair.evaluate(call, matrix);
        report_progress(call, pair.stats.residual, settings.tolerance);
    }
    if (settings.solver == "auto" && unfinished()) try_krylov(call, matrix, pair, settings);
    // ARPACK judges by an estimate. If the true residual is larger, it goes on from its own result.
    constexpr int most_runs = 4;
    for (int run = 0; run < most_runs && unfinished(); ++run) {
        const Eigenpairs found =
            call.eigenpairs({.start = pair.vector,
                             .symmetric = matrix.symmetric,
                             .tolerance = std::max(settings.tolerance / 100, 1e-16),
                             .max_products = settings.max_iterations - pair.stats.iterations},
                            matrix.apply);
        pair.stats.iterations += found.products;
        pair.stats.residual = no_real;
        if (!found.converged) break;
        pair.vector.assign(found.vectors.begin(), found.vectors.end());
        pair.evaluate(call, matrix);
    }
    return pair;
}

}  // namespace

Eigenpair dominant_eigenpair(const Call& call, const Operator& matrix,
                             const SolverSettings& settings) {
    return dominant_eigenpair_from(call, matrix, Vector(matrix.size, 1.0), settings);
}

void warn_if_start_matters(const Call& call, const Operator& matrix, In vector,
                           const SolverSettings& settings) {
    if (matrix.size < 2 || matrix.size > largest_checked_twice) return;
    RandomStream random(0, 0);
    Vector start(matrix.size);
    for (double& value : start) value = random.real();
    const Eigenpair other = dominant_eigenpair_from(
        call, matrix, std::move(start), {.tolerance = settings.tolerance, .max_iterations = 1000});
    if (!other.stats.meets(settings)) return;
    const double length = norm(call, vector);
    double difference = 0;
    for (std::size_t i = 0; i < matrix.size; ++i)
        difference = std::max(difference, std::abs(vector[i] / length - other.vector[i]));
    if (difference <= std::max(1e-6, 1e5 * settings.tolerance) * std::ranges::max(other.vector))
        return;
    call.warn(
        "parts of the network are so weakly joined that rounding decides how they share the score; "
        "compare nodes only within a part, or use PageRank");
}

}  // namespace muxflow::versatility
