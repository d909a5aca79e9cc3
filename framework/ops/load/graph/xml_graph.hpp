// GraphML and GEXF both declare their attributes first, and then nest them in nodes and edges.
#pragma once

#include <map>

#include "io/xml.hpp"
#include "ops/load/graph/graph.hpp"

namespace muxflow::host {

class XmlGraphReader : public XmlReader {
public:
    XmlGraphReader(const TextFile& file, const GraphOptions& options)
        : XmlReader(file.name()), file_(file), options_(options) {}

    std::deque<Graph> read();

protected:
    Graph& begin_graph(std::string_view name) {
        return graphs_.emplace_back(options_, std::string(name));
    }
    Graph& graph();

    /// `owner` is node or edge.
    void declare_attribute(std::string_view owner, std::string_view id, std::string_view name);
    /// The default is for the attribute that was declared last.
    void declare_default(std::string_view owner, std::string_view value);

    /// These elements may nest. Each takes its id or its ends from `tag`.
    void begin_element(std::string_view owner, const XmlAttributes& tag, EdgeDirection direction);
    void end_element();
    bool in_element() const { return !elements_.empty(); }
    void set(std::string_view name, std::string_view value);
    void set_by_id(std::string_view id, std::string_view value);

private:
    struct Element {
        bool is_edge;
        std::string id;
        std::string target;
        EdgeDirection direction;
        GraphAttributes attributes;
    };
    struct Declarations {
        std::map<std::string, std::string, std::less<>> names;
        std::string last;
        GraphAttributes defaults;
    };

    const TextFile& file_;
    const GraphOptions& options_;
    std::deque<Graph> graphs_;
    std::vector<Element> elements_;
    Declarations of_nodes_;
    Declarations of_edges_;
};

}  // namespace muxflow::host
