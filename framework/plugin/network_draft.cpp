#include "plugin/network_draft.hpp"

#include <cmath>

#include "op/merging.hpp"

namespace muxflow::host {
namespace {

Index add_label(std::string_view label, Axis axis, LabelCollector& labels) {
    if (label.empty()) throw Error("the name of a {} is empty; fill it in", name_of(axis));
    if (find_invalid_utf8(label) != std::string_view::npos)
        throw Error("the name of a {} is not UTF-8; save the input as UTF-8", name_of(axis));
    return labels.add(label);
}

}  // namespace

void NetworkDraft::start_from(const Network& network) {
    if (!nodes_.names().empty() || !layers_.names().empty())
        throw Error("the plugin called start_from after it had added nodes or layers");
    const NetworkMetadata& metadata = network.metadata();
    for (const std::string& label : *metadata.nodes) nodes_.add(label);
    for (const std::string& label : *metadata.layers) layers_.add(label);
    layer_directed_ = metadata.layer_directed;
    interlayer_directed_ = metadata.interlayer_directed;
    coordinates_ = metadata.coordinates;
    coupling_ = network.coupling();
}

Index NetworkDraft::node(std::string_view label) {
    return add_label(label, Axis::nodes, nodes_);
}

Index NetworkDraft::layer(std::string_view label, bool directed) {
    const Index layer = add_label(label, Axis::layers, layers_);
    layer_directed_.resize(layers_.names().size(), directed ? 1 : 0);
    if ((layer_directed_[layer] != 0) != directed)
        throw Error("the layer '{}' is both directed and undirected; give it one direction",
                    printable(label));
    return layer;
}

void NetworkDraft::add_edge(const ListedEdge& edge, double weight) {
    constexpr std::size_t batch_size = 1 << 18;
    if (std::max(edge.source, edge.target) >= nodes_.names().size() ||
        std::max(edge.source_layer, edge.target_layer) >= layers_.names().size())
        throw Error("the plugin added an edge at a node or a layer that it has not named");
    if (!std::isfinite(weight) || (weight < 0 && !allows_negative_))
        throw Error("the edge from '{}' to '{}' weighs {}, {}",
                    printable(nodes_.names()[edge.source]), printable(nodes_.names()[edge.target]),
                    weight,
                    weight < 0 && is_loader_ ? fmt::format("so {}", negative_cure)
                                             : "but weights must be finite and at least 0");
    if (batches_.empty() || batches_.back().edges().size() == batch_size) {
        throw_if_interrupted();
        batches_.emplace_back();
    }
    batches_.back().add(edge, weight);
}

void NetworkDraft::set_coupling(const muxflow_coupling& rule) {
    const Coupling coupling{static_cast<Coupling::Kind>(rule.kind), rule.forward, rule.backward,
                            rule.present_only != 0};
    if (!coupling.is_possible(0))
        throw Error(
            "the plugin set a coupling whose weights do not fit its kind; only start_from takes "
            "over pairs");
    coupling_ = coupling;
}

Network NetworkDraft::finish(const Params& merging, Context& context) {
    if (nodes_.names().empty() || layers_.names().empty())
        throw Error("the network has no {}; check the step's input",
                    nodes_.names().empty() ? "nodes" : "layers");
    NetworkMetadata metadata{make_labels(nodes_.names()), make_labels(layers_.names()),
                             layer_directed_};
    metadata.interlayer_directed = interlayer_directed_.value_or(metadata.any_layer_directed());
    if (coordinates_ && coordinates_->size() == metadata.node_count())
        metadata.coordinates = coordinates_;
    const Coupling coupling = metadata.layer_count() > 1 ? coupling_ : Coupling{};
    if (is_loader_)
        return merge_unplaced_edges(metadata, std::move(batches_), merging, context)
            .with_coupling(coupling);
    const BuiltNetwork built =
        build_network(std::move(metadata), std::move(batches_), Duplicates::sum);
    if (built.counts.unequal_ways > 0)
        context.warn(
            "the plugin gave the two directions of an undirected edge different weights, which got "
            "their mean; symmetrize its input, or tell its author");
    return built.network.with_coupling(coupling);
}

}  // namespace muxflow::host
