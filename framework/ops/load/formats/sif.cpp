// This loader reads Cytoscape's simple interaction format: `source type target...`, or a node
// alone.
#include "ops/load/edge_collector.hpp"

namespace muxflow::host {
namespace {

void parse_sif_row(const RowReader& row, EdgeSink& sink) {
    const std::size_t width = row.filled_width();
    const Token source = sink.node(row, 0);
    if (width == 1) return sink.add_isolated_node(source);
    if (width == 2) throw row.error("found a source and a type, but no target; complete the row");
    const Token layer = sink.layer(row, 1);
    for (std::size_t field = 2; field < width; ++field)
        sink.add({source, sink.node(row, field), layer, layer}, 1);
}

Result load_sif(Context& context) {
    const TextFile file = read_text(context, context.params.text("path"));
    // As in Cytoscape: one tab anywhere makes tabs the delimiter, and names may then hold spaces.
    const char delimiter = file.text().find('\t') != std::string_view::npos ? '\t' : ' ';
    EdgeCollector collector(context);
    collector.add({file, {delimiter}, 0, file.text().size()}, [delimiter](const RowReader& row,
                                                                          EdgeSink& sink) {
        if (delimiter == '\t' && row.filled_width() == 1 && std::ranges::count(row[0], ' ') == 2) {
            throw row.error(
                "this row has spaces where others have tabs; use tabs in all, or quotes if it is "
                "one name");
        }
        parse_sif_row(row, sink);
    });
    return {collector.finish()};
}

}  // namespace

Op sif_op() {
    Op op = text_loader(
        "sif", "Reads Cytoscape's rows of source, type and targets. The type is the layer.",
        {path_param("The .sif file."), directed_param()}, load_sif);
    op.recognise = [](const FileSample& file) {
        return file.name_ends_with(".sif") ? Match::file_name : Match::none;
    };
    return op;
}

}  // namespace muxflow::host
