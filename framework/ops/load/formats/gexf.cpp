// This loader reads Gephi's GEXF, versions 1.1 to 1.3.
#include "ops/load/graph/loader.hpp"
#include "ops/load/graph/xml_graph.hpp"

namespace muxflow::host {
namespace {

EdgeDirection gexf_direction(std::string_view type) {
    const std::string plain = lowercase(type);
    if (plain.empty()) return EdgeDirection::as_the_graph;
    if (plain == "directed") return EdgeDirection::directed;
    if (plain == "undirected" || plain == "mutual") return EdgeDirection::undirected;
    throw Error(
        "the type of edge '{}' is unknown; write directed, undirected or mutual, and keep a "
        "relation in 'kind'",
        printable(type));
}

class GexfReader : public XmlGraphReader {
public:
    using XmlGraphReader::XmlGraphReader;

private:
    void open(std::string_view name, const XmlAttributes& tag) override {
        if (parent().empty() && name != "gexf")
            throw Error("the file starts with <{}> and not <gexf>; 'muxflow init' finds its loader",
                        printable(name));
        if (name == "attvalue") {
            set_by_id(tag.find("for").value_or(tag["id"]), tag["value"]);
        } else if (name == "node" || name == "edge") {
            begin_element(
                name, tag,
                name == "edge" ? gexf_direction(tag["type"]) : EdgeDirection::as_the_graph);
            for (const char* own : {"label", "weight", "kind", "start", "end", "timestamp"})
                set(own, tag[own]);
        } else if (name == "position") {
            for (const char* axis : {"x", "y"}) set(axis, tag[axis]);
        } else if (name == "attributes") {
            owner_ = tag["class"];
        } else if (name == "attribute") {
            declare_attribute(owner_, tag["id"], tag["title"]);
        } else if (name == "graph") {
            Graph& graph = begin_graph("");
            graph.directed = gexf_direction(tag["defaultedgetype"]) == EdgeDirection::directed;
            graph.is_dynamic = tag["mode"] == "dynamic";
        }
    }

    void close(std::string_view name, std::string_view text) override {
        if (name == "node" || name == "edge") end_element();
        if (name == "default" && parent() == "attribute") declare_default(owner_, text);
    }

    std::string owner_;
};

}  // namespace

Op gexf_op() {
    return graph_loader(
        {"gexf", "Reads Gephi's GEXF. An edge's own kind, label and start count as its attributes.",
         [](const TextFile& file, const GraphOptions& options) {
             return GexfReader(file, options).read();
         },
         true,
         [](const FileSample& file) {
             return has_xml_root(file.stored(), "gexf") ? Match::signature : Match::none;
         }});
}

}  // namespace muxflow::host
