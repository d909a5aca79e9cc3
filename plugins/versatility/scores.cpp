#include "versatility/scores.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace muxflow::versatility {

Param direction_param() {
    return Param::choice("direction",
                         "in: a node scores by those that point to it. out: by those it points to.",
                         {"in", "out"});
}

Param tolerance_param(double default_value) {
    return Param::real("tolerance", "The relative residual to reach.")
        .default_value(default_value)
        .at_least(1e-15)
        .at_most(1e-3);
}

Param max_iterations_param() {
    return Param::integer("max_iterations",
                          "A solve that needs more products with the matrix is an error.")
        .default_value(100'000)
        .at_least(1);
}

Table solver_summary() {
    return Table("summary", Rows::one, "How the result was found.")
        .text("solver", "The method used on the largest part of the network.")
        .integer("iterations", "Products with the matrix in the longest solve.")
        .hint(Hint::detail)
        .real("residual", "The largest relative residual.")
        .hint(Hint::detail);
}

SolverSettings solver_settings(const Call& call) {
    return {.solver = call.get<std::string_view>("solver"),
            .tolerance = call.get<double>("tolerance"),
            .max_iterations = static_cast<std::uint64_t>(call.get<std::int64_t>("max_iterations"))};
}

Orientation score_sources(const Call& call) {
    return call.get<std::string_view>("direction") == "in" ? Orientation::transposed
                                                           : Orientation::plain;
}

void warn_if_uncoupled(const Call& call) {
    const Network& network = call.network();
    if (network.layers() > 1 && !network.coupling().any() && network.interlayer().entries() == 0) {
        call.warn(
            fmt::format("nothing joins the {} layers, so each is scored on its own; a 'couple' "
                        "step may be missing",
                        network.layers()));
    }
}

void write_versatility(const Call& call, const char* column, In values) {
    std::ranges::copy(values, call.table("replicas").reals(column).begin());
    const Out nodes = call.table("nodes").reals(column);
    sum_replicas(call, values, nodes);
    const double largest = std::ranges::max(nodes);
    if (!std::isfinite(total(call, nodes)) || largest <= 0)
        throw Error("the scores do not fit floating-point numbers; scale the weights towards 1");
    assign(call, nodes, [&](std::size_t node) { return nodes[node] / largest; });
}

void write_solver_stats(const Call& call, const SolverStats& stats) {
    const ResultTable summary = call.table("summary");
    summary.set_text("solver", stats.solver);
    summary.set_integer("iterations", stats.iterations);
    summary.set_real("residual", stats.residual);
}

}  // namespace muxflow::versatility
