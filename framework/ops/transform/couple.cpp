// Sets a network's coupling rule. The result shares all arrays with its input.
#include "base/numbers.hpp"
#include "op/context.hpp"

namespace muxflow::host {
namespace {

std::uint64_t edges_between_own_replicas(const Network& network) {
    const Csr& interlayer = network.interlayer();
    std::uint64_t count = 0;
    for (Index row = 0; row < interlayer.rows() && interlayer.entries() > 0; ++row) {
        for (std::uint64_t entry = interlayer.offsets[row]; entry < interlayer.offsets[row + 1];
             ++entry) {
            count += interlayer.targets[entry] % network.nodes() == row % network.nodes() ? 1 : 0;
        }
    }
    return network.metadata().interlayer_directed ? count : count / 2;
}

Result couple(Context& context) {
    const Network& network = context.network();
    if (network.coupling().kind != Coupling::Kind::none) {
        throw Error(
            "'{}' is coupled already, and a network has one coupling; use the uncoupled network as "
            "input",
            context.params.text("input"));
    }
    const std::string& kind = context.params.text("kind");
    const auto omega = context.params.get<double>("omega");
    if (omega == 0 || network.layers() == 1) return {network};

    if (const std::uint64_t listed = edges_between_own_replicas(network); listed > 0) {
        context.warn(
            fmt::format("the network already has {} between replicas of one node, and omega is "
                        "added to them; leave out this step if the file holds the coupling",
                        counted(listed, "interlayer edge")));
    }
    return {network.with_coupling(
        {.kind = kind == "categorical" ? Coupling::Kind::categorical : Coupling::Kind::chain,
         .forward = omega,
         .backward = kind == "temporal" ? 0 : omega,
         .present_only = context.params.text("replicas") == "present"})};
}

}  // namespace

Op couple_op() {
    return {
        .name = "couple",
        .kind = StepKind::transform,
        .help =
            "Couples each node's replicas across layers. The coupling is a rule and takes no "
            "memory.",
        .params = {network_input(),
                   choice_param("kind",
                                "Between all pairs of layers, between neighbouring layers, or from "
                                "each layer to the next.",
                                {"categorical", "ordered", "temporal"}),
                   {.name = "omega",
                    .type = ParamType::real,
                    .help = "The weight of each interlayer edge of the coupling; 0 for none.",
                    .default_value = {1.0},
                    .low = Bound{0}},
                   choice_param(
                       "replicas",
                       "Couple all replicas, or only those that have an edge in their layer.",
                       {"all", "present"})},
        .gives_network = true,
        .keeps_edges = true,
        .run = couple};
}

}  // namespace muxflow::host
