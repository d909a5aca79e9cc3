// Eigenvector versatility: the non-negative eigenvector of Aᵀ (in) or A (out) for the largest
// eigenvalue; solve/leading_vector.hpp says which one where there are several.
//
// Source: De Domenico and others (2015), "Ranking in interconnected multilayer networks reveals
// versatile nodes"; for reducible matrices, Schneider (1986).
// Cost: O(edges + replicas) a product, and typically 30 to 100 products, with 10 to 17 vectors, and
// more in long runs.
#include <fmt/format.h>
#include <muxflow/plugin.hpp>

#include "versatility/scores.hpp"
#include "versatility/solve/leading_vector.hpp"

namespace muxflow::versatility {
namespace {

void eigenvector(const Call& call) {
    warn_if_uncoupled(call);
    const LeadingVector leading = leading_vector(call, score_sources(call), solver_settings(call));
    if (leading.value == 0)
        throw Error(
            "the network is acyclic, so all its eigenvalues are 0 and it has no leading "
            "eigenvector; use versatility.pagerank, or versatility.katz with alpha");
    if (leading.dominant > 1) {
        call.warn(
            fmt::format("{} parts of the network share the leading eigenvalue, so the ranking is "
                        "one of several that are valid; PageRank is always unique",
                        leading.dominant));
    }
    write_versatility(call, "eigenvector", leading.vector);
    write_solver_stats(call, leading.stats);
    call.table("summary").set_real("eigenvalue", leading.value);
}

}  // namespace

Op eigenvector_op() {
    return {
        .name = "eigenvector",
        .help =
            "A node is central if central nodes point to it. An acyclic network has no such score.",
        .run = eigenvector,
        .params = {direction_param(),
                   Param::choice("solver",
                                 "auto is Lanczos's or Arnoldi's method, or inverse iteration "
                                 "where that is quicker.",
                                 {"auto", "arpack", "power"}),
                   tolerance_param(1e-11), max_iterations_param()},
        .tables = {Table("nodes", Rows::nodes, "One row a node.")
                       .real("eigenvector", "The sum over its replicas; the largest is 1."),
                   Table("replicas", Rows::replicas, "The values before summing.")
                       .real("eigenvector", "The eigenvector, of unit length."),
                   solver_summary().real("eigenvalue",
                                         "The largest eigenvalue of the supra-adjacency matrix.")},
        .takes_pair_coupling = true,
        .shortcut = "loosen `tolerance`"};
}

}  // namespace muxflow::versatility
