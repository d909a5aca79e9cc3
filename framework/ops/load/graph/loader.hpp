// All graph formats share this loader. A format gives only its parser, and says how to recognise
// it.
#pragma once

#include "op/op.hpp"
#include "ops/load/graph/graph.hpp"

namespace muxflow::host {

struct GraphFormat {
    std::string name;
    std::string help;
    GraphParser parse;
    bool is_xml;
    Match (*recognise)(const FileSample&);
};

Op graph_loader(const GraphFormat& format);

/// A FileGraph is a graph with the file that it came from.
struct FileGraph {
    Graph graph;
    std::string origin;
    std::string layer;   ///< The edges are in this layer if none names its own.
    std::string prefix;  ///< This stands before the layers that they do name.
};

/// Matches the graphs' nodes by label. It reads the parameters `directed` and `date_order`.
Network network_of_graphs(std::vector<FileGraph> graphs, Context& context);

}  // namespace muxflow::host
