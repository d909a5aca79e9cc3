// Von Neumann entropy S = −Σ λ ln λ, in nats, over the eigenvalues of ρ: the Laplacian of (A +
// Aᵀ)/2 over its trace. Of order q ≠ 1 it is Rényi's, ln(Σ λ^q)/(1 − q). An empty layer has 0.
//
// Source: Braunstein, Ghosh and Severini (2006); De Domenico and others (2013).
// Cost: exact, O(n³) for a connected component of n rows; estimated, some tens of products a probe;
// of order 2, linear in the edges.
#include <numeric>

#include <muxflow/plugin.hpp>

#include "information/entropy_solver.hpp"

namespace muxflow::information {
namespace {

void entropy(const Call& call) {
    const Network network = call.symmetrized();
    const auto order = call.get<double>("order");
    const Index layers = network.layers();
    std::vector<Index> all(layers);
    std::iota(all.begin(), all.end(), 0);

    // The longest task goes first: the supra-graph, the sum of the layers, then each layer.
    std::vector<Estimate> entropies(layers == 1 ? 1 : layers + 2);
    // The layers together are about as much work as their sum, and a third of the supra-graph's.
    const auto work = [&](std::size_t task) {
        if (task < 2) return task == 0 ? 3.0 : 1.0;
        return static_cast<double>(layer_arcs(network, static_cast<Index>(task - 2))) /
               static_cast<double>(std::max<std::uint64_t>(network.intralayer().entries(), 1));
    };
    Progress progress(call, call.sum(entropies.size(), vector_grain, work));
    call.for_each(entropies.size(), 1, [&](std::size_t task) {
        const DensityMatrix density =
            task == 0
                ? DensityMatrix::of_supra_graph(network)
                : DensityMatrix::of_layers(
                      network, summed_layers(task == 1 ? std::span(all)
                                                       : std::span(all).subspan(task - 2, 1)));
        entropies[task] = EntropySolver(call, density, task < 2 ? 1 : layers)
                              .entropy(density, order, progress.share(work(task)));
    });
    // A single layer is also the sum and the supra-graph.
    entropies.resize(layers + 2, Estimate(entropies.front()));

    for (Index layer = 0; layer < layers; ++layer) {
        call.table("layers").reals("entropy")[layer] = entropies[layer + 2].value;
        call.table("layers").reals("standard_error")[layer] = entropies[layer + 2].standard_error();
    }
    const ResultTable summary = call.table("summary");
    summary.set_real("aggregate_entropy", entropies[1].value);
    summary.set_real("aggregate_standard_error", entropies[1].standard_error());
    summary.set_real("supra_entropy", entropies[0].value);
    summary.set_real("supra_standard_error", entropies[0].standard_error());
}

}  // namespace

Op entropy_op() {
    return {
        .name = "entropy",
        .help = "How evenly a layer's structure spreads over its modes of diffusion.",
        .run = entropy,
        .params = {method_param(),
                   Param::real("order", "Rényi's order; 1 is von Neumann's entropy.")
                       .default_value(1)
                       .above(0)
                       .at_most(100),
                   probes_param()},
        .tables = {Table("layers", Rows::layers, "One row a layer.")
                       .real("entropy", "The layer's entropy, in nats.")
                       .real("standard_error", "The error of an estimate; 0 if exact.")
                       .hint(Hint::spread),
                   Table("summary", Rows::one, "The whole network.")
                       .real("aggregate_entropy", "The entropy of the sum of the layers.")
                       .real("aggregate_standard_error", "Its standard error; 0 if exact.")
                       .hint(Hint::spread)
                       .real("supra_entropy", "The entropy of the supra-graph, coupling included.")
                       .real("supra_standard_error", "Its standard error; 0 if exact.")
                       .hint(Hint::spread)},
        .random = true,
        .takes_pair_coupling = true,
        .shortcut = "set `method = \"estimate\"`, or lower `probes` if you raised it"};
}

}  // namespace muxflow::information
