#include "versatility/solve/dominant.hpp"

namespace muxflow::versatility {

void Dominant::evaluate(const Call& call, const Operator& matrix) {
    const double length = norm(call, vector);
    assign(call, vector, [&](std::size_t i) { return std::abs(vector[i]) / length; });
    image.resize(vector.size());
    matrix.apply(vector, image);
    ++effort.iterations;
    value = dot(call, vector, image);
    if (!std::isfinite(value) || value <= 0)
        fail("the scores do not fit floating-point numbers; scale the weights towards 1");
    effort.residual = std::sqrt(call.sum(vector.size(), vector_grain, [&](std::size_t i) {
        const double miss = image[i] / value - vector[i];
        return miss * miss;
    }));
}

Dominant find_dominant(const Call& call, const Operator& matrix, const SolverSettings& settings) {
    const bool power = settings.solver == "power";
    Dominant pair{.vector = Vector(matrix.size, 1.0),
                  .effort = {.solver = power ? "power" : "arpack", .rows = matrix.size}};
    pair.evaluate(call, matrix);
    if (power) {
        while (!pair.effort.meets(settings) && pair.effort.iterations < settings.max_iterations) {
            // Keeping part of the old vector stops the swinging on bipartite networks and cycles.
            assign(call, pair.vector,
                   [&](std::size_t i) { return pair.vector[i] / 2 + pair.image[i] / pair.value; });
            pair.evaluate(call, matrix);
            report_progress(call, pair.effort.residual, settings.tolerance);
        }
    } else if (!pair.effort.meets(settings)) {
        // ARPACK judges by an estimate; the true residual is what must meet the tolerance.
        Eigenpairs found = call.eigenpairs({.start = pair.vector,
                                            .symmetric = matrix.symmetric,
                                            .tolerance = std::max(settings.tolerance / 100, 1e-16),
                                            .max_products = settings.max_iterations},
                                           matrix.apply);
        pair.effort.iterations = found.products;
        pair.effort.residual = no_real;
        if (found.converged) {
            pair.vector = std::move(found.vectors);
            pair.evaluate(call, matrix);
        }
    }
    return pair;
}

}  // namespace muxflow::versatility
