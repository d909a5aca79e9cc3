// Merges groups of layers, each into one.
#include <numeric>

#include "base/numbers.hpp"
#include "op/context.hpp"

namespace muxflow::host {
namespace {

struct LayerGroup {
    std::string name;
    std::vector<Index> layers;
};

/// Returns the named groups, and then each other layer on its own.
std::vector<LayerGroup> layer_groups(Context& context) {
    const NetworkMetadata& metadata = context.network().metadata();
    const auto* named = context.params.find<Value::Map>("groups");
    if (named == nullptr) {
        LayerGroup all{"aggregate", std::vector<Index>(metadata.layer_count())};
        std::iota(all.layers.begin(), all.layers.end(), 0);
        return {all};
    }
    std::vector<LayerGroup> groups;
    std::vector<bool> taken(metadata.layer_count());
    for (const Field& field : *named) {
        groups.push_back({field.name, match_labels(texts_of(field.value), metadata, Axis::layers,
                                                   fmt::format("the group '{}'", field.name))});
        for (const Index layer : groups.back().layers) {
            if (taken[layer])
                throw Error("'groups' names the layer '{}' twice; put it in one group",
                            (*metadata.layers)[layer]);
            taken[layer] = true;
        }
    }
    for (Index layer = 0; layer < metadata.layer_count(); ++layer) {
        const std::string& name = (*metadata.layers)[layer];
        if (taken[layer]) continue;
        if (find_named(*named, name) != nullptr)
            throw Error("a group and a layer outside it are both named '{}'; rename the group",
                        name);
        groups.push_back({name, {layer}});
    }
    if (groups.size() > named->size())
        context.note(fmt::format("{} in no group stayed as they were",
                                 counted(groups.size() - named->size(), "layer")));
    return groups;
}

/// Makes one entry of those with the same target. `parts(target)` is how many there could be: for
/// min, a missing one is a 0.
template <class Parts>
void combine_entries(RowEntries& entries, const std::string& method, Parts parts) {
    std::ranges::sort(entries);
    std::size_t kept = 0;
    for (std::size_t begin = 0, end = 0; begin < entries.size(); begin = end) {
        const Index target = entries[begin].first;
        double sum = 0;
        for (; end < entries.size() && entries[end].first == target; ++end)
            sum += entries[end].second;
        if (method == "min" && end - begin < parts(target)) continue;
        entries[kept++] = {
            target, method == "sum" ? sum : entries[method == "min" ? begin : end - 1].second};
    }
    entries.resize(kept);
}

Result aggregate(Context& context) {
    const Network& network = context.network();
    const std::string& method = context.params.text("method");
    const std::vector<LayerGroup> groups = layer_groups(context);
    const Index nodes = network.nodes();
    NetworkMetadata metadata{network.metadata().nodes, make_labels(names_of(groups)),
                             std::vector<std::uint8_t>(groups.size()),
                             network.metadata().interlayer_directed,
                             network.metadata().coordinates};
    std::vector<Index> group_of(network.layers());
    for (Index group = 0; group < groups.size(); ++group) {
        for (const Index layer : groups[group].layers) {
            group_of[layer] = group;
            metadata.layer_directed[group] |= network.metadata().layer_directed[layer];
        }
    }
    Csr edges = gather_rows(metadata.replica_count(), nodes, [&](Index row, RowEntries& entries) {
        const std::vector<Index>& layers = groups[row / nodes].layers;
        for (const Index layer : layers)
            network.intralayer().for_each(
                layer * nodes + row % nodes,
                [&](Index other, double weight) { entries.emplace_back(other, weight); });
        combine_entries(entries, method, [&](Index /*target*/) { return layers.size(); });
    });
    std::atomic<bool> edges_lost = false;
    Csr interlayer = gather_rows(
        metadata.replica_count(), metadata.replica_count(), [&](Index row, RowEntries& entries) {
            const std::vector<Index>& layers = groups[row / nodes].layers;
            for (const Index layer : layers) {
                network.interlayer().for_each(
                    layer * nodes + row % nodes, [&](Index other, double weight) {
                        if (group_of[other / nodes] != row / nodes)
                            return void(entries.emplace_back(
                                group_of[other / nodes] * nodes + other % nodes, weight));
                        edges_lost = true;
                    });
            }
            combine_entries(entries, method, [&](Index target) {
                return layers.size() * groups[target / nodes].layers.size();
            });
        });
    if (edges_lost)
        context.warn("interlayer edges between layers that were merged into one were left out");
    if (groups.size() > 1 && network.coupling().kind != Coupling::Kind::none)
        context.note(
            network.coupling().arcs
                ? "the coupling between two merged layers is the sum of that between their parts"
                : "the coupling now joins the merged layers, with the same omega");
    return {Network(std::move(metadata), std::move(edges), std::move(interlayer))
                .with_coupling(groups.size() > 1 ? network.coupling().on_layers(group_of)
                                                 : Coupling{})};
}

}  // namespace

Op aggregate_op() {
    return {
        .name = "aggregate",
        .kind = StepKind::transform,
        .help = "Merges layers. A merged layer is directed if one of its parts is.",
        .params =
            {network_input(),
             {.name = "groups",
              .type = ParamType::groups,
              .help =
                  "Layers in no group follow as they are. Left out: all in one, named aggregate."},
             choice_param("method",
                          "How weights combine. A missing edge weighs 0, so min keeps only the "
                          "edges that all have.",
                          {"sum", "max", "min"})},
        .gives_network = true,
        .run = aggregate};
}

}  // namespace muxflow::host
