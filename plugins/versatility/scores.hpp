// The spectral ops share these parameters, tables and warnings.
#pragma once

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/vectors.hpp>

#include "versatility/components/strong_components.hpp"
#include "versatility/solve/solver_stats.hpp"

namespace muxflow::versatility {

Param direction_param();
Param tolerance_param(double default_value);
Param max_iterations_param();
Table solver_summary();

/// Reads the parameters `solver`, `tolerance` and `max_iterations`.
SolverSettings solver_settings(const Call& call);

/// Returns the orientation whose rows list where a replica's score comes from: Aᵀ for direction =
/// in.
Orientation score_sources(const Call& call);

void warn_if_uncoupled(const Call& call);

/// Writes the values to `replicas`, and to `nodes` their sum for each node over the largest sum.
void write_versatility(const Call& call, const char* column, In values);
void write_solver_stats(const Call& call, const SolverStats& stats);

/// Sums each node's values over its replicas.
template <class Number>
void sum_replicas(const Call& call, std::span<const Number> replicas, std::span<Number> nodes) {
    call.for_blocks(nodes.size(), vector_grain, [&](std::size_t begin, std::size_t end) {
        std::fill(nodes.data() + begin, nodes.data() + end, Number{0});
        for (std::size_t first = 0; first < replicas.size(); first += nodes.size()) {
            for (std::size_t node = begin; node < end; ++node)
                nodes[node] += replicas[first + node];
        }
    });
}

}  // namespace muxflow::versatility
