// The Jensen–Shannon divergence of two layers, S((ρ + σ)/2) − (S(ρ) + S(σ))/2, from 0 for equal
// layers to ln 2. An empty layer has none. An estimate uses the same probes for the three terms.
//
// Source: De Domenico, Nicosia, Arenas and Latora (2015), "Structural reducibility of multilayer
// networks".
// Cost: L(L + 1)/2 entropies. Those of very sparse layers come by elimination, without probes.
#include <muxflow/plugin.hpp>

#include "information/layer_set.hpp"

namespace muxflow::information {
namespace {

void divergence(const Call& call) {
    const Out values = call.table("pairs").reals("divergence");
    const Out errors = call.table("pairs").reals("standard_error");
    LayerSet set(call, false);
    const std::vector<Index>& layers = set.layers();
    const auto divergences = set.divergences();
    for (std::size_t pair = 0; pair < divergences.size(); ++pair) {
        const std::size_t row =
            std::size_t{layers[pair / layers.size()]} * call.network().layers() +
            layers[pair % layers.size()];
        values[row] = divergences[pair].value;
        errors[row] = divergences[pair].standard_error;
    }
}

}  // namespace

Op divergence_op() {
    return {.name = "divergence",
            .help = "How much each two layers differ in structure.",
            .run = divergence,
            .params = {method_param(), probes_param()},
            .tables = {Table("pairs", Rows::layer_pairs,
                             "All ordered pairs of layers; empty where one has no edges.")
                           .real("divergence", "Jensen–Shannon, in nats, from 0 to ln 2.")
                           .real("standard_error", "The error of an estimate; 0 if exact.")
                           .hint(Hint::spread)},
            .random = true,
            .takes_pair_coupling = true,
            .shortcut = "set `method = \"estimate\"`, or lower `probes` if you raised it"};
}

}  // namespace muxflow::information
