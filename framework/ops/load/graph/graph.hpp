// A Graph takes the vertices and edges of a graph file one by one, and keeps only what a network
// needs.
#pragma once

#include <deque>
#include <set>

#include "data/network/builder.hpp"
#include "io/text/text_file.hpp"
#include "op/params.hpp"

namespace muxflow::host {

struct GraphAttribute {
    std::string name;
    std::string value;
};
using GraphAttributes = std::vector<GraphAttribute>;

enum class EdgeDirection : std::uint8_t { as_the_graph, undirected, directed };

/// The parameters that say what to take from an edge.
struct GraphOptions {
    /// Each is empty for none. Without it, an attribute named layer or weight serves.
    std::optional<std::string> layer;
    std::optional<std::string> weight;
    Names missing;
    bool allows_negative = false;
};

/// This is what one attribute of edges held.
struct AttributeSample {
    static constexpr std::size_t most_values = 500;

    std::string name;
    std::size_t count = 0;
    bool numeric = true;
    std::set<std::string, std::less<>> values{};
    Names missing{};  ///< These are the marks of missing values among them.
};

struct Graph {
    /// A label is empty where the file has none.
    struct Vertex {
        bool declared = false;
        std::string name{};
        std::string label{};
        /// A vertex that has these two is a replica, as in the GraphML that muxflow writes.
        std::string node{};
        std::string layer{};
        std::optional<Coordinates> place{};
    };

    Graph(const GraphOptions& given, std::string title) : options(&given), name(std::move(title)) {}

    /// These two throw an Error, which the caller gives its place.
    void add_vertex(std::string_view id, const GraphAttributes& attributes);
    void add_edge(std::string_view source, std::string_view target, EdgeDirection direction,
                  const GraphAttributes& attributes);

    const GraphOptions* options;
    std::string name;
    bool directed = false;
    bool is_dynamic = false;
    LabelCollector ids;
    std::vector<Vertex> vertices;
    LabelCollector layers;
    /// The ends are vertices, and the layer is no_index for an edge that names none.
    EdgeBatch edges;
    std::vector<EdgeDirection> directions;
    std::vector<AttributeSample> edge_attributes;
    std::string layer_attribute;  ///< This and the next are the names that were used.
    std::string weight_attribute;
    std::size_t skipped = 0;

private:
    Index vertex(std::string_view id);
    void sample(const GraphAttribute& attribute);
    double weight_of(const std::string& text) const;
};

/// Returns the graphs of a file. References to them stay valid while it grows.
using GraphParser = std::deque<Graph> (*)(const TextFile&, const GraphOptions&);

}  // namespace muxflow::host
