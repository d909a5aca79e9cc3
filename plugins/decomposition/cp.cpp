// CP decomposition of the node × layer × node × layer tensor, coupling included: the sum of `rank`
// products of four vectors that is nearest to it, by alternating least squares. Vectors have unit
// length, and components go by falling weight. In the source nodes and in both layer vectors the
// entry of largest size is positive; the target nodes take the sign that keeps the weight positive.
//
// Source: Carroll and Chang (1970); Harshman (1970); Kolda and Bader (2009).
// Cost: O((edges + replicas)·rank + N·rank²) a sweep, from the non-zeros alone.
#include <fmt/core.h>
#include <fmt/format.h>
#include <muxflow/plugin.hpp>

#include "decomposition/als.hpp"

namespace muxflow::decomposition {
namespace {

void fix_signs(CpModel& model) {
    for (arma::mat* factor : {&model.source.nodes, &model.source.layers, &model.target.layers}) {
        for (std::size_t component = 0; component < model.weights.size(); ++component) {
            const arma::rowvec values = factor->row(component);
            if (*std::ranges::max_element(values, {},
                                          [](double value) { return std::abs(value); }) > 0)
                continue;
            factor->row(component) *= -1;
            model.target.nodes.row(component) *= -1;
        }
    }
}

/// `items` is the table's column of nodes or of layers.
void write_loadings(const ResultTable& table, std::span<Index> items, const arma::mat& source,
                    const arma::mat& target, const arma::uvec& order) {
    const auto components = table.integers("component");
    const Out as_source = table.reals("source");
    const Out as_target = table.reals("target");
    for (std::size_t row = 0; row < items.size(); ++row) {
        items[row] = static_cast<Index>(row % source.n_cols);
        components[row] = static_cast<std::int64_t>(row / source.n_cols);
        as_source[row] = source(order[components[row]], items[row]);
        as_target[row] = target(order[components[row]], items[row]);
    }
}

void write_model(const Call& call, CpModel model) {
    fix_signs(model);
    const arma::uvec order = arma::stable_sort_index(model.weights, "descend");
    const ResultTable nodes = call.table("nodes", model.source.nodes.size());
    write_loadings(nodes, nodes.nodes("node"), model.source.nodes, model.target.nodes, order);
    const ResultTable layers = call.table("layers", model.source.layers.size());
    write_loadings(layers, layers.layers("layer"), model.source.layers, model.target.layers, order);
    const ResultTable weights = call.table("weights", order.size());
    for (Index component = 0; component < order.size(); ++component) {
        weights.integers("component")[component] = component;
        weights.reals("weight")[component] = model.weights[order[component]];
    }
}

/// A small change alone proves little. A sparse network's whole fit may be below the tolerance, and
/// a change that grows means that the model is leaving a plateau.
bool has_settled(double fit, double change, double change_before, double tolerance) {
    return change < tolerance && change <= std::sqrt(tolerance) * fit && change <= change_before;
}

void cp(const Call& call) {
    const auto tolerance = call.get<double>("tolerance");
    const auto max_sweeps = call.get<std::int64_t>("max_sweeps");
    AlternatingLeastSquares solver(call, static_cast<Index>(call.get<std::int64_t>("rank")),
                                   call.get<std::string_view>("init") == "hosvd");
    double fit = solver.sweep();
    std::int64_t sweeps = 1;
    // The first change has none before it, so it must be tiny beside the fit.
    double change = tolerance * fit;
    bool converged = false;
    for (; !converged && sweeps < max_sweeps; ++sweeps) {
        call.progress(static_cast<double>(sweeps) / static_cast<double>(max_sweeps));
        const double before = std::exchange(fit, solver.sweep());
        const double change_before = std::exchange(change, std::abs(fit - before));
        converged = has_settled(fit, change, change_before, tolerance);
    }
    call.progress(1);
    if (!converged)
        call.warn(fmt::format(
            "the fit was still changing after {} sweeps; raise max_sweeps or the tolerance",
            sweeps));

    write_model(call, solver.model());
    call.table("summary").set_real("fit", fit);
    call.table("summary").set_integer("sweeps", sweeps);
    call.table("summary").set_integer("converged", converged);
}

Table& with_loadings(Table& table) {
    return table.key()
        .group("component", "From 0, by falling weight.")
        .key()
        .real("source", "Its loading where arcs start.")
        .real("target", "Its loading where they end.");
}

}  // namespace

Op cp_op() {
    return {.name = "cp",
            .help =
                "Writes the network as a sum of patterns, each a group of nodes in some layers "
                "that points to a group in some layers.",
            .run = cp,
            .params = {Param::integer("rank", "The number of components.")
                           .required()
                           .at_least(1)
                           .at_most(10'000),
                       Param::choice(
                           "init",
                           "Start from the leading singular vectors of each mode, or at random.",
                           {"hosvd", "random"}),
                       Param::real("tolerance",
                                   "Stop when a sweep changes the fit by less, by less than "
                                   "√tolerance of the fit, and by no more than the sweep before.")
                           .default_value(1e-6)
                           .at_least(0),
                       Param::integer("max_sweeps", "Running out of them is a warning.")
                           .default_value(100)
                           .at_least(1)},
            .tables = {with_loadings(
                           Table("nodes", Rows::custom, "One row for each node and component.")
                               .node("node", "The node.")),
                       with_loadings(
                           Table("layers", Rows::custom, "One row for each layer and component.")
                               .layer("layer", "The layer.")),
                       Table("weights", Rows::custom, "One row a component.")
                           .group("component", "From 0.")
                           .key()
                           .real("weight", "The size of the component."),
                       Table("summary", Rows::one, "The fit.")
                           .real("fit", "1 − ‖X − model‖/‖X‖.")
                           .integer("sweeps", "How many were made.")
                           .hint(Hint::detail)
                           .integer("converged", "1 if the tolerance was met, else 0.")
                           .hint(Hint::detail)},
            .random = true,
            .takes_pair_coupling = true,
            .shortcut = "lower `max_sweeps` or `rank`"};
}

}  // namespace muxflow::decomposition
