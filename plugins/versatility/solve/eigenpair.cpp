#include "versatility/solve/eigenpair.hpp"

#include "versatility/solve/krylov.hpp"

namespace muxflow::versatility {

void Eigenpair::evaluate(const Call& call, const Operator& matrix) {
    const double length = norm(call, vector);
    assign(call, vector, [&](std::size_t i) { return std::abs(vector[i]) / length; });
    image.resize(vector.size());
    matrix.apply(vector, image);
    ++stats.iterations;
    value = dot(call, vector, image);
    if (!std::isfinite(value) || value <= 0) throw_out_of_range();
    stats.residual =
        std::sqrt(call.sum(vector.size(), vector_grain, [&, inverse = 1 / value](std::size_t i) {
            const double miss = image[i] * inverse - vector[i];
            return miss * miss;
        }));
}

namespace {

bool run_arpack(const Call& call, const Operator& matrix, Eigenpair& pair,
                const SolverSettings& settings) {
    const Eigenpairs found =
        call.eigenpairs({.start = pair.vector,
                         .symmetric = matrix.symmetric,
                         .tolerance = std::max(settings.tolerance / 100, 1e-16),
                         .max_products = settings.max_iterations - pair.stats.iterations},
                        matrix.apply);
    pair.stats.iterations += found.products;
    if (found.converged) pair.vector.assign(found.vectors.begin(), found.vectors.end());
    return found.converged;
}

}  // namespace

Eigenpair dominant_eigenpair(const Call& call, const Operator& matrix, Vector start,
                             const SolverSettings& settings, const GiveUp& give_up) {
    const std::string_view krylov = matrix.symmetric ? "lanczos" : "arnoldi";
    Eigenpair pair{
        .vector = std::move(start),
        .stats = {.solver = std::string(settings.solver == "auto" ? krylov : settings.solver),
                  .rows = matrix.size}};
    pair.evaluate(call, matrix);
    const GiveUp must_end = [&](std::uint64_t products) {
        return products >= settings.max_iterations || (give_up && give_up(products));
    };
    if (settings.solver == "power") {
        while (!pair.stats.meets(settings) && !must_end(pair.stats.iterations)) {
            // Keeping part of the old vector stops the swinging on bipartite networks and cycles.
            assign(call, pair.vector,
                   [&](std::size_t i) { return pair.vector[i] / 2 + pair.image[i] / pair.value; });
            pair.evaluate(call, matrix);
            report_progress(call, pair.stats.residual, settings.tolerance);
        }
        return pair;
    }
    // Both methods judge by an estimate. If the true residual is larger, they start again from it.
    constexpr int most_runs = 8;
    for (int run = 0; run < most_runs && pair.stats.residual > 2 * rounding; ++run) {
        if (must_end(pair.stats.iterations)) break;
        if (!(settings.solver == "auto" ? run_krylov(call, matrix, pair, settings, must_end)
                                        : run_arpack(call, matrix, pair, settings))) {
            pair.stats.residual = no_real;
            break;
        }
        pair.evaluate(call, matrix);
        if (pair.stats.meets(settings)) break;
    }
    return pair;
}

}  // namespace muxflow::versatility
