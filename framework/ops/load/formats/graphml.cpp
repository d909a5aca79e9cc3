// This loader reads GraphML (Brandes et al. 2002).
#include "ops/load/graph/loader.hpp"
#include "ops/load/graph/xml_graph.hpp"

namespace muxflow::host {
namespace {

class GraphmlReader : public XmlGraphReader {
public:
    using XmlGraphReader::XmlGraphReader;

private:
    void open(std::string_view name, const XmlAttributes& tag) override {
        if (parent().empty() && name != "graphml")
            throw Error(
                "the file starts with <{}> and not <graphml>; 'muxflow init' finds its loader",
                printable(name));
        if (parent() == "NodeLabel") set("label", trim(text_before()));
        if (name == "data") {
            key_ = tag["key"];
        } else if ((name == "node" || name == "edge") && parent() == "graph") {
            begin_element(name, tag, direction_of(tag.find("directed")));
        } else if (name == "key") {
            key_ = tag.find("for").value_or("all");
            for_each_owner([&](std::string_view owner) {
                declare_attribute(owner, tag["id"], tag["attr.name"]);
            });
        } else if (name == "graph") {
            open_graph(tag);
        } else if (name == "hyperedge") {
            throw Error(
                "a hyperedge joins more than two nodes; write it as edges, or as a node of its "
                "own");
        }
    }

    void close(std::string_view name, std::string_view text) override {
        if (name == "data" && (parent() == "node" || parent() == "edge")) set_by_id(key_, text);
        if ((name == "node" || name == "edge") && parent() == "graph") end_element();
        if (name == "default" && parent() == "key")
            for_each_owner([&](std::string_view owner) { declare_default(owner, text); });
        if (name == "graph") defaults_.pop_back();
        // yEd keeps labels within its drawing.
        if (name == "NodeLabel") set("label", trim(text));
    }

    /// The nodes of a nested graph count as those of the graph around it.
    void open_graph(const XmlAttributes& tag) {
        const std::string_view direction = tag.find("edgedefault").value_or("directed");
        if (direction != "directed" && direction != "undirected")
            throw Error("edgedefault is '{}'; write directed or undirected", printable(direction));
        if (defaults_.empty()) begin_graph(tag["id"]).directed = direction == "directed";
        defaults_.push_back(direction == "directed");
    }

    EdgeDirection direction_of(std::optional<std::string_view> written) const {
        const bool directed =
            written ? lowercase(*written) == "true" || *written == "1" : defaults_.back();
        return directed ? EdgeDirection::directed : EdgeDirection::undirected;
    }

    void for_each_owner(const std::function<void(std::string_view)>& visit) const {
        for (const char* owner : {"node", "edge"}) {
            if (key_ == owner || key_ == "all") visit(owner);
        }
    }

    std::string key_;  ///< This is the id within <data>, and the owner within <key>.
    std::vector<bool> defaults_;
};

}  // namespace

Op graphml_load_op() {
    return graph_loader(
        {"graphml",
         "Reads GraphML, as igraph, NetworkX, Cytoscape, yEd and muxflow's own export write it.",
         [](const TextFile& file, const GraphOptions& options) {
             return GraphmlReader(file, options).read();
         },
         true,
         [](const FileSample& file) {
             return has_xml_root(file.stored(), "graphml") ? Match::signature : Match::none;
         }});
}

}  // namespace muxflow::host
