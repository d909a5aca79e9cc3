// This loader reads Pajek's networks (Batagelj and Mrvar 1998): *Vertices, and then edges under
// headings.
#include <map>

#include "base/numbers.hpp"
#include "base/process/machine.hpp"
#include "io/text/sections.hpp"
#include "ops/load/graph/loader.hpp"

namespace muxflow::host {
namespace {

constexpr Dialect pajek_dialect{' ', "%"};

class PajekReader {
public:
    PajekReader(const TextFile& file, const GraphOptions& options)
        : file_(file), options_(options) {}

    std::deque<Graph> read() {
        const std::vector<Section> sections = split_sections(file_, '*', pajek_dialect);
        each_row(sections.front(), [](const RowReader& /*row*/) {
            throw Error("this row stands before any heading; a Pajek file starts with *Vertices");
        });
        has_relations_ = std::ranges::any_of(sections, [](const Section& section) {
            return !section.title.starts_with("network") &&
                   section.title.find(':') != std::string::npos;
        });
        for (const Section& section : std::span(sections).subspan(1)) {
            RowReader heading(file_, pajek_dialect, section.title_offset);
            heading.next();
            read_section(section, heading);
        }
        return std::move(graphs_);
    }

private:
    static void each_row(const Section& section,
                         const std::function<void(const RowReader&)>& take) {
        for_each_row(section.rows, [&](const RowReader& row) {
            try {
                take(row);
            } catch (const Error& error) {
                throw row.error("{}", error.what());
            }
        });
    }

    void read_section(const Section& section, const RowReader& heading) {
        const std::string title = section.title.substr(0, section.title.find_first_of(" \t:"));
        if (title == "network") {
            name_ = trim(heading.line().substr(
                std::min(heading.line().find_first_of(" \t"), heading.line().size())));
            in_network_ = true;
        } else if (contains(Names{"partition", "vector", "permutation", "cluster", "hierarchy"},
                            title)) {
            in_network_ = false;
        } else if (!in_network_) {
            return;
        } else if (title == "vertices") {
            read_vertices(section, heading);
        } else if (!contains(Names{"arcs", "edges", "arcslist", "edgeslist", "matrix"}, title)) {
            throw heading.error(
                "unknown heading '*{}'; expected *Vertices, *Arcs, *Edges, *Arcslist, *Edgeslist "
                "or *Matrix, and op = \"infomap\" reads *Multilayer",
                printable(title));
        } else if (graphs_.empty()) {
            throw heading.error(
                "edges stand before *Vertices; begin the file with that heading and the number of "
                "nodes");
        } else {
            direction_ =
                title.starts_with("edges") ? EdgeDirection::undirected : EdgeDirection::directed;
            read_relation(heading);
            if (title == "matrix") return read_matrix(section, heading);
            each_row(section,
                     [&](const RowReader& row) { read_edges(row, title.ends_with("list")); });
        }
    }

    void read_vertices(const Section& section, const RowReader& heading) {
        count_ = heading.size() > 1 ? parse_integer(heading[1]).value_or(-1) : 0;
        first_mode_ = heading.size() > 2 ? parse_integer(heading[2]).value_or(0) : 0;
        if (count_ < 0 || first_mode_ < 0 || first_mode_ > count_)
            throw heading.error("*Vertices must be followed by the number of nodes");
        require_memory(500.0 * static_cast<double>(count_), "listing the vertices",
                       "check the number after *Vertices");
        Graph& graph = graphs_.emplace_back(options_, std::exchange(name_, ""));
        relations_.clear();
        each_row(section, [&](const RowReader& row) {
            GraphAttributes attributes;
            for (const char* name : {"label", "x", "y"}) {
                if (attributes.size() + 1 < row.size())
                    attributes.push_back({name, std::string(row[attributes.size() + 1])});
            }
            // Some programs leave out the quotes around a label with spaces.
            if (row.size() > 2 && !row.was_quoted(1) &&
                std::ranges::none_of(row.fields().subspan(2), [](std::string_view field) {
                    return parse_real(field).has_value();
                }))
                attributes = {
                    {"label", join(std::span<const std::string>(row.names()).subspan(1), " ")}};
            graph.add_vertex(vertex_id(row[0]), attributes);
        });
        // Vertices without a label need not be listed.
        for (std::int64_t id = 1; std::ssize(graph.vertices) < count_; ++id) {
            if (graph.ids.add(std::to_string(id)) == graph.vertices.size())
                graph.add_vertex(std::to_string(id), {});
        }
    }

    static std::string vertex_id(std::string_view text) {
        const auto number = parse_integer(text);
        return number ? std::to_string(*number) : std::string(text);
    }

    /// Reads the end of a heading such as *Arcs :2 "helps".
    void read_relation(const RowReader& heading) {
        relation_.clear();
        const std::size_t colon = heading.line().find(':');
        if (colon == std::string_view::npos) {
            if (has_relations_) relation_ = "0";
            return;
        }
        RowReader rest(file_, pajek_dialect, heading.row_start() + colon + 1);
        if (!rest.next(heading.row_start() + heading.line().size()))
            throw heading.error("the number of a relation must follow the colon");
        relation_ = rest[0];
        if (rest.size() > 1) relations_[relation_] = rest[1];
        Graph& graph = graphs_.back();
        graph.directed |= direction_ == EdgeDirection::directed;
        if (!options_.layer) graph.layers.add(relation_name(relation_));
    }

    const std::string& relation_name(const std::string& number) {
        return relations_.try_emplace(number, number).first->second;
    }

    void read_edges(const RowReader& row, bool is_list) {
        std::span<const std::string_view> fields = row.fields();
        std::string relation = relation_;
        if (fields.front().ends_with(':')) {
            relation = fields.front().substr(0, fields.front().size() - 1);
            fields = fields.subspan(1);
        }
        if (fields.size() < (is_list ? 1 : 2))
            throw Error("an edge needs the numbers of two vertices");
        attributes_.clear();
        if (!relation.empty()) attributes_.push_back({"layer", relation_name(relation)});
        if (!is_list) read_edge_attributes(fields.subspan(2));
        for (const std::string_view target : fields.subspan(1, is_list ? fields.size() - 1 : 1))
            graphs_.back().add_edge(vertex_id(fields[0]), vertex_id(target), direction_,
                                    attributes_);
    }

    /// A weight may come first, then pairs of key and value, and times in brackets.
    void read_edge_attributes(std::span<const std::string_view> fields) {
        const auto times = std::ranges::find_if(
            fields, [](std::string_view field) { return field.starts_with('['); });
        graphs_.back().is_dynamic |= times != fields.end();
        fields = {fields.begin(), times};
        if (!fields.empty() && (fields.size() % 2 == 1 || parse_real(fields.front()))) {
            attributes_.push_back({"weight", std::string(fields.front())});
            fields = fields.subspan(1);
        }
        for (; fields.size() >= 2; fields = fields.subspan(2))
            attributes_.push_back({std::string(fields[0]), std::string(fields[1])});
    }

    /// In a two-mode network, the rows are the first mode and the columns the second.
    void read_matrix(const Section& section, const RowReader& heading) {
        const std::int64_t columns = count_ - first_mode_;
        const std::int64_t cells = columns * (first_mode_ > 0 ? first_mode_ : count_);
        std::int64_t cell = 0;
        each_row(section, [&](const RowReader& row) {
            for (const std::string_view text : row.fields()) {
                if (cell++ == cells)
                    throw Error(
                        "the matrix has more than its {} cells; check the number after *Vertices",
                        cells);
                if (parse_real(text) == 0.0) continue;
                attributes_ = {{"weight", std::string(text)}};
                if (!relation_.empty()) attributes_.push_back({"layer", relation_name(relation_)});
                graphs_.back().add_edge(std::to_string((cell - 1) / columns + 1),
                                        std::to_string((cell - 1) % columns + first_mode_ + 1),
                                        first_mode_ > 0 ? EdgeDirection::undirected : direction_,
                                        attributes_);
            }
        });
        if (cell < cells)
            throw heading.error("the matrix has {} of its {} cells; the file may be cut short",
                                cell, cells);
    }

    const TextFile& file_;
    const GraphOptions& options_;
    std::deque<Graph> graphs_;
    std::string name_;
    bool in_network_ = true;
    bool has_relations_ = false;
    std::int64_t count_ = 0;
    std::int64_t first_mode_ = 0;
    std::map<std::string, std::string> relations_;
    std::string relation_;
    EdgeDirection direction_ = EdgeDirection::directed;
    GraphAttributes attributes_;
};

Match recognise_pajek(const FileSample& file) {
    return has_section(file.text(), '*', {"arcs", "edges", "arcslist", "edgeslist", "matrix"}) &&
                   !has_section(file.text(), '*', {"states"})
               ? Match::content
               : Match::none;
}

}  // namespace

Op pajek_op() {
    return graph_loader({"pajek", "Reads Pajek's .net and .paj. Each relation is a layer.",
                         [](const TextFile& file, const GraphOptions& options) {
                             return PajekReader(file, options).read();
                         },
                         false, recognise_pajek});
}

}  // namespace muxflow::host
