// Changes weights: first the threshold, then the density, then binary, then the layers' factors.
#include "base/numbers.hpp"
#include "base/parallel.hpp"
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

/// An edge of a layer stays if it is heavier than `weight`, or as heavy and no later than
/// `last_pair`.
struct DensityCut {
    double weight = 0;
    std::uint64_t last_pair = std::numeric_limits<std::uint64_t>::max();
    bool splits_a_tie = false;
    bool directed = false;

    std::uint64_t pair_of(Index source, Index target) const {
        return directed || source < target ? std::uint64_t{source} << 32 | target
                                           : std::uint64_t{target} << 32 | source;
    }
    bool keeps(Index source, Index target, double own) const {
        return source != target &&
               (own > weight || (own == weight && pair_of(source, target) <= last_pair));
    }
};

DensityCut density_cut(const Network& network, Index layer, double density) {
    DensityCut cut{.directed = network.metadata().layer_directed[layer] != 0};
    const double nodes = network.nodes();
    const auto wanted = static_cast<std::size_t>(std::round(density * (nodes * (nodes - 1) / 2))) *
                        (cut.directed ? 2 : 1);
    std::vector<std::pair<double, std::uint64_t>> edges;
    for (Index node = 0; node < network.nodes(); ++node) {
        network.intralayer().for_each(layer * network.nodes() + node,
                                      [&](Index other, double weight) {
                                          if (other > node || (other < node && cut.directed))
                                              edges.emplace_back(-weight, cut.pair_of(node, other));
                                      });
    }
    if (wanted == 0) return {HUGE_VAL};
    if (edges.size() <= wanted) return cut;
    const auto last = edges.begin() + static_cast<std::ptrdiff_t>(wanted) - 1;
    std::nth_element(edges.begin(), last, edges.end());
    return {-last->first, last->second,
            std::min_element(last + 1, edges.end())->first == last->first, cut.directed};
}

/// Returns nothing without the parameter `density`.
std::vector<DensityCut> density_cuts(Context& context) {
    const Network& network = context.network();
    const auto* density = context.params.find<double>("density");
    std::vector<DensityCut> cuts(density != nullptr ? network.layers() : 0);
    for_each_task(cuts.size(), [&](std::size_t layer) {
        cuts[layer] = density_cut(network, static_cast<Index>(layer), *density);
    });
    Names tied;
    for (Index layer = 0; layer < cuts.size(); ++layer) {
        if (cuts[layer].splits_a_tie) tied.push_back((*network.metadata().layers)[layer]);
    }
    if (!tied.empty())
        context.warn(
            fmt::format("in {}, 'density' falls among edges of equal weight, and those of the "
                        "earliest nodes were kept; to keep all or none of them, use 'threshold'",
                        list_of(tied, "and")));
    return cuts;
}

Result reweight(Context& context) {
    const Network& network = context.network();
    const auto threshold = context.params.get<double>("threshold");
    const bool binary = context.params.get<bool>("binary");
    const bool drop_loops = context.params.get<bool>("drop_loops");
    const std::vector<double> factors = layer_factors(context);
    const std::vector<DensityCut> cuts = density_cuts(context);
    const auto changed = [&](const Csr& csr, bool within_layers) {
        return gather_rows(csr.rows(), csr.width, [&](Index row, RowEntries& entries) {
            const double factor = within_layers ? factors[row / network.nodes()] : 1;
            csr.for_each(row, [&](Index other, double weight) {
                if (within_layers && !cuts.empty() &&
                    !cuts[row / csr.width].keeps(row % csr.width, other, weight))
                    return;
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
        context.warn(cuts.empty() ? "no edge is left; lower 'threshold'"
                                  : "no edge is left; raise 'density', or lower 'threshold'");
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
                       {.name = "density",
                        .type = ParamType::real,
                        .help = "Keep each layer's round(density·N(N−1)/2) strongest edges, twice "
                                "as many if it is directed, and no loops.",
                        .low = Bound{0, false},
                        .high = Bound{1}},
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
