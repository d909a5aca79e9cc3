// Changes weights: first the threshold, then binary, then the layers' factors.
#include "op/context.hpp"

namespace muxflow::host {
namespace {

std::vector<double> layer_factors(const Context& context) {
    const NetworkMetadata& metadata = context.network().metadata();
    std::vector<double> factors(metadata.layer_count(), 1.0);
    if (const auto* scale = context.params.find<Value::Map>("scale")) {
        const std::vector<Index> layers =
            match_labels(names_of(*scale), metadata, Axis::layers, "'scale'");
        for (std::size_t k = 0; k < layers.size(); ++k)
            factors[layers[k]] = std::get<double>((*scale)[k].value.data);
    }
    return factors;
}

Result reweight(Context& context) {
    const Network& network = context.network();
    const auto threshold = context.params.get<double>("threshold");
    const bool binary = context.params.get<bool>("binary");
    const bool drop_loops = context.params.get<bool>("drop_loops");
    const std::vector<double> factors = layer_factors(context);
    const auto changed = [&](const Csr& csr, bool within_layers) {
        return gather_rows(csr.rows(), csr.width, [&](Index row, RowEntries& entries) {
            const double factor = within_layers ? factors[row / network.nodes()] : 1;
            csr.for_each(row, [&](Index other, double weight) {
                const double scaled = factor * (binary ? 1 : weight);
                if (weight >= threshold && scaled > 0 && !(drop_loops && other == row % csr.width))
                    entries.emplace_back(other, scaled);
            });
        });
    };
    const Network result = Network(network.metadata(), changed(network.intralayer(), true),
                                   changed(network.interlayer(), false))
                               .with_coupling(network.coupling());
    if (result.intralayer().entries() == 0 && network.intralayer().entries() > 0)
        context.warn("no edge is left; lower 'threshold'");
    return {result};
}

}  // namespace

Op reweight_op() {
    return {.name = "reweight",
            .kind = StepKind::transform,
            .help =
                "Changes the weights of intralayer and interlayer edges, in the order of these "
                "parameters. The coupling stays.",
            .params = {network_input(),
                       {.name = "threshold",
                        .type = ParamType::real,
                        .help = "Drop what weighs less.",
                        .default_value = {0.0},
                        .low = Bound{0}},
                       {.name = "binary",
                        .type = ParamType::boolean,
                        .help = "Whether to set all weights to 1.",
                        .default_value = {false}},
                       {.name = "scale",
                        .type = ParamType::factors,
                        .help = "A factor for the intralayer edges of each layer named.",
                        .low = Bound{0}},
                       {.name = "drop_loops",
                        .type = ParamType::boolean,
                        .help = "Whether to drop edges from a node to itself.",
                        .default_value = {false}}},
            .gives_network = true,
            .run = reweight};
}

}  // namespace muxflow::host
