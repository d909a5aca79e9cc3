// Graphs become layers: their vertices are matched by label, and a layer is directed if one of its
// edges is.
#include "base/numbers.hpp"
#include "op/merging.hpp"
#include "ops/load/graph/loader.hpp"
#include "ops/load/label_list.hpp"
#include "ops/load/label_warnings.hpp"

namespace muxflow::host {
namespace {

bool holds_replicas(const Graph& graph) {
    return !graph.options->layer &&
           std::ranges::all_of(graph.vertices, [](const Graph::Vertex& vertex) {
               return !vertex.node.empty() && !vertex.layer.empty();
           });
}

/// Of `name` and `label`, this takes the one that tells more nodes apart.
Names vertex_labels(const FileGraph& file, Context& context) {
    const Graph& graph = file.graph;
    const auto distinct = [&](std::string Graph::Vertex::*field) {
        LabelCollector seen;
        seen.add("");
        for (const Graph::Vertex& vertex : graph.vertices) seen.add(vertex.*field);
        return seen.names().size();
    };
    const auto field = distinct(&Graph::Vertex::name) >= distinct(&Graph::Vertex::label)
                           ? &Graph::Vertex::name
                           : &Graph::Vertex::label;
    LabelList list = LabelList::of_names(file.origin, graph.ids.names());
    Names undeclared;
    for (std::size_t k = 0; k < graph.vertices.size(); ++k) {
        if (!(graph.vertices[k].*field).empty()) list.labels[k] = graph.vertices[k].*field;
        if (!graph.vertices[k].declared) undeclared.push_back(list.ids[k]);
    }
    if (!undeclared.empty())
        context.warn(
            fmt::format("{}: edges end at {}, which the file does not list as nodes, so they were "
                        "added; list them, or correct the edges",
                        file.origin, list_of(undeclared, "and")));
    tell_labels_apart(list, context);
    return std::move(list.labels);
}

class GraphAssembler {
public:
    explicit GraphAssembler(Context& context) : context_(context) {}

    /// Turns the ends of the graph's edges into nodes and layers of the network.
    void add(FileGraph& file) {
        Graph& graph = file.graph;
        const bool replicas = holds_replicas(graph);
        const Names labels = replicas ? Names{} : vertex_labels(file, context_);
        std::vector<Index> nodes;
        std::vector<Index> layers;
        for (std::size_t k = 0; k < graph.vertices.size(); ++k) {
            const Graph::Vertex& vertex = graph.vertices[k];
            nodes.push_back(nodes_.add(replicas ? vertex.node : labels[k]));
            if (nodes.back() == places_.size() && vertex.place) places_.push_back(*vertex.place);
            if (replicas) layers.push_back(add_layer(file.prefix + vertex.layer, graph));
        }
        if (!replicas) layers = named_layers(file);
        for (std::size_t k = 0; k < graph.directions.size(); ++k) {
            ListedEdge& edge = graph.edges.edges()[k];
            const Index named = graph.layers.names().empty() ? 0 : edge.source_layer;
            if (named == no_index && !replicas)
                throw Error(
                    "{0}: the edge from '{1}' to '{2}' has no '{3}'; add it, or skip such edges "
                    "with layer = \"{3}\" and missing = [\"\"]",
                    file.origin, printable(labels[edge.source]), printable(labels[edge.target]),
                    printable(graph.layer_attribute));
            edge = {nodes[edge.source], nodes[edge.target], layers[replicas ? edge.source : named],
                    layers[replicas ? edge.target : named]};
            if (graph.directions[k] == EdgeDirection::as_the_graph)
                graph.directions[k] =
                    graph.directed ? EdgeDirection::directed : EdgeDirection::undirected;
            EdgeDirection& of_layer = direction_of(edge);
            of_layer = std::max(of_layer, graph.directions[k]);
        }
    }

    Network finish(std::vector<FileGraph>& files) {
        const auto* forced = context_.params.find<bool>("directed");
        NetworkMetadata metadata = NetworkMetadata::uniform(make_labels(nodes_.names()),
                                                            make_labels(layers_.names()), false);
        check_replica_limit(nodes_.names().size(), layers_.names().size());
        const auto is_directed = [&](EdgeDirection seen, bool usual) {
            if (forced != nullptr) return *forced;
            return seen == EdgeDirection::as_the_graph ? usual : seen == EdgeDirection::directed;
        };
        for (std::size_t layer = 0; layer < directions_.size(); ++layer)
            metadata.layer_directed[layer] =
                is_directed(directions_[layer], usually_directed_[layer]) ? 1 : 0;
        metadata.interlayer_directed =
            is_directed(interlayer_direction_, !contains(metadata.layer_directed, 0));
        if (places_.size() == metadata.node_count())
            metadata.coordinates =
                std::make_shared<const std::vector<Coordinates>>(std::move(places_));
        label_warnings(*metadata.nodes, *metadata.layers, context_);
        std::vector<EdgeBatch> batches;
        for (FileGraph& file : files) {
            batches.push_back(return_arcs(file.graph, metadata));
            batches.push_back(std::move(file.graph.edges));
        }
        // In these formats, a-b and b-a are parallel edges. Arcs that lose their direction are not.
        const bool merges_arcs =
            forced != nullptr && !*forced && contains(directions_, EdgeDirection::directed);
        return merge_unplaced_edges(metadata, std::move(batches), context_.params, context_,
                                    merges_arcs ? BothWays::mean : BothWays::repeat);
    }

private:
    Index add_layer(const std::string& name, const Graph& graph) {
        const Index layer = layers_.add(name);
        directions_.resize(layers_.names().size());
        usually_directed_.resize(layers_.names().size(), graph.directed);
        return layer;
    }

    std::vector<Index> named_layers(const FileGraph& file) {
        Names names = file.graph.layers.names();
        if (names.empty()) return {add_layer(file.layer, file.graph)};
        unify_numbers(names);
        std::vector<Index> layers(names.size());
        for (const Index k : natural_order(names, Axis::layers, context_.params.text("date_order")))
            layers[k] = add_layer(file.prefix + names[k], file.graph);
        return layers;
    }

    EdgeDirection& direction_of(const ListedEdge& edge) {
        return edge.source_layer == edge.target_layer ? directions_[edge.source_layer]
                                                      : interlayer_direction_;
    }

    /// An undirected edge among directed ones is an arc each way.
    static EdgeBatch return_arcs(const Graph& graph, const NetworkMetadata& metadata) {
        EdgeBatch arcs;
        for (std::size_t k = 0; k < graph.directions.size(); ++k) {
            const ListedEdge& edge = graph.edges.edges()[k];
            const ListedEdge back{edge.target, edge.source, edge.target_layer, edge.source_layer};
            const bool among_arcs = edge.source_layer == edge.target_layer
                                        ? metadata.layer_directed[edge.source_layer] != 0
                                        : metadata.interlayer_directed;
            if (among_arcs && graph.directions[k] == EdgeDirection::undirected && back != edge)
                arcs.add(back, graph.edges.weight(k));
        }
        return arcs;
    }

    Context& context_;
    LabelCollector nodes_;
    LabelCollector layers_;
    std::vector<Coordinates> places_;
    std::vector<EdgeDirection> directions_;
    std::vector<bool> usually_directed_;
    EdgeDirection interlayer_direction_ = EdgeDirection::as_the_graph;
};

}  // namespace

Network network_of_graphs(std::vector<FileGraph> graphs, Context& context) {
    GraphAssembler assembler(context);
    for (FileGraph& graph : graphs) assembler.add(graph);
    return assembler.finish(graphs);
}

}  // namespace muxflow::host
