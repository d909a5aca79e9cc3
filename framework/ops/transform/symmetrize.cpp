// Makes a network undirected. Loops, and parts that are undirected already, stay as they are.
#include "op/context.hpp"

namespace muxflow::host {
namespace {

Result symmetrize(Context& context) {
    const Network& network = context.network();
    const std::string& method = context.params.text("method");
    if (method == "mean") return {network.symmetrized()};

    const auto combine = [sum = method == "sum"](bool directed, double there, double back) {
        return sum && directed ? there + back : std::max(there, back);
    };
    const Network reverse = network.transposed();
    const NetworkMetadata& metadata = network.metadata();
    Csr edges =
        gather_rows(network.replicas(), network.nodes(), [&](Index row, RowEntries& entries) {
            for_each_in_either(
                network.intralayer(), reverse.intralayer(), row,
                [&](Index other, double there, double back) {
                    entries.emplace_back(
                        other, combine(metadata.layer_directed[row / network.nodes()] != 0 &&
                                           other != row % network.nodes(),
                                       there, back));
                });
        });
    Csr interlayer = merge(network.interlayer(), reverse.interlayer(),
                           [&](Index /*row*/, double there, double back) {
                               return combine(metadata.interlayer_directed, there, back);
                           });
    const Coupling coupling = network.coupling().symmetrized(
        [](double there, double back) { return std::max(there, back); });
    return {Network(metadata.undirected(), std::move(edges), std::move(interlayer))
                .with_coupling(coupling)};
}

}  // namespace

Op symmetrize_op() {
    return {.name = "symmetrize",
            .kind = StepKind::transform,
            .help = "Makes the network undirected. Temporal coupling becomes ordered.",
            .params = {network_input(), choice_param("method",
                                                     "How the two directions combine. A missing "
                                                     "one weighs 0, so mean halves a one-way edge.",
                                                     {"mean", "max", "sum"})},
            .gives_network = true,
            .run = symmetrize};
}

}  // namespace muxflow::host
