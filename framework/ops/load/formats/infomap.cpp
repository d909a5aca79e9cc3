// This loader reads Infomap's multilayer format: *Vertices, then *Multilayer, or *Intra and *Inter.
#include "io/text/sections.hpp"
#include "ops/load/edge_collector.hpp"
#include "ops/load/label_list.hpp"

namespace muxflow::host {
namespace {

/// These fields hold the parts of an edge. A weight may follow them.
struct EdgeFields {
    std::size_t source_layer;
    std::size_t source;
    std::size_t target_layer;
    std::size_t target;
    std::size_t count;
    std::string_view form;
};

RowParser edge_parser(EdgeFields fields) {
    return [fields](const RowReader& row, EdgeSink& sink) {
        if (row.size() < fields.count ||
            (row.size() > fields.count + 1 && !row[fields.count + 1].starts_with('#')))
            throw row.error("found {} fields, but rows here are: {} [weight]", row.size(),
                            fields.form);
        const bool weighted = row.size() > fields.count && !row[fields.count].starts_with('#');
        if (sink.skips_missing(row, {fields.source, fields.target, fields.source_layer,
                                     fields.target_layer, fields.count}))
            return;
        sink.add({sink.node(row, fields.source), sink.node(row, fields.target),
                  sink.layer(row, fields.source_layer), sink.layer(row, fields.target_layer)},
                 weighted ? sink.weight(row, fields.count) : 1);
    };
}

/// As in Infomap, a name runs from the first quote of its line to the last.
std::string_view vertex_name(const RowReader& row) {
    const std::string_view line = row.line();
    const std::size_t first = line.find('"');
    if (first != line.rfind('"')) return line.substr(first + 1, line.rfind('"') - first - 1);
    return row.size() > 1 && !row[1].starts_with('#') ? row[1] : "";
}

Result load_infomap(Context& context) {
    const TextFile file = read_text(context, context.params.text("path"));
    EdgeCollector collector(context);
    collector.usual_both_ways = BothWays::sum;
    LabelList vertices{.origin = file.name(), .open = true};
    std::vector<std::size_t> starts;
    for (const Section& section : split_sections(file, '*', {' ', "#"})) {
        const std::string title = section.title.substr(0, section.title.find_first_of(" \t"));
        if (title == "vertices") {
            for_each_row(section.rows, [&](const RowReader& row) {
                vertices.ids.emplace_back(row[0]);
                vertices.labels.emplace_back(vertex_name(row));
                starts.push_back(row.row_start());
            });
        } else if (title.empty()) {
            collector.add(section.rows, [](const RowReader& row, EdgeSink& /*sink*/) {
                throw row.error(
                    "this row stands before any heading; put *Multilayer or *Intra above it");
            });
        } else if (title == "multilayer" || title == "multiplex") {
            collector.add(section.rows, edge_parser({0, 1, 2, 3, 4, "layer node layer node"}));
        } else if (title == "intra") {
            collector.add(section.rows, edge_parser({0, 1, 0, 2, 3, "layer node node"}));
        } else if (title == "inter") {
            collector.add(section.rows, edge_parser({0, 1, 2, 1, 3, "layer node layer"}));
        } else if (title == "states") {
            throw TextError(
                file, section.title_offset,
                "*States lists the state nodes of a memory network, which have no layers; write it "
                "as *Multilayer rows of layer, node, layer, node and weight");
        } else {
            throw TextError(file, section.title_offset,
                            "unknown heading '*{}'; expected *Vertices, *Multilayer, *Intra or "
                            "*Inter, and op = \"pajek\" reads *Edges and *Arcs",
                            printable(title));
        }
    }
    finish_label_list(vertices, file, starts, context);
    collector.node_list = std::move(vertices);
    return {collector.finish()};
}

}  // namespace

Op infomap_op() {
    Op op = text_loader(
        "infomap",
        "Reads Infomap's multilayer format. A row of *Inter becomes an interlayer edge between "
        "two replicas of its node.",
        {path_param("The .net file."), directed_param()}, load_infomap);
    op.recognise = [](const FileSample& file) {
        return has_section(file.text(), '*', {"multilayer", "multiplex", "intra", "states"})
                   ? Match::content
                   : Match::none;
    };
    return op;
}

}  // namespace muxflow::host
