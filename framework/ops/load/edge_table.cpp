#include "ops/load/edge_table.hpp"

#include "base/numbers.hpp"
#include "io/text/sniff.hpp"

namespace muxflow::host {
namespace {

/// The header's names for the two ends identify the header if it comes again, as it does in files
/// that were joined.
struct HeaderEnds {
    std::string source;
    std::string target;
};

RowParser edge_row_parser(const EdgeColumns& columns, const HeaderEnds& header,
                          const std::string& only_layer) {
    return [=](const RowReader& row, EdgeSink& sink) {
        row.expect_fields(columns.width);
        if (columns.header && row[columns.target] == header.target &&
            row[columns.source] == header.source &&
            !(columns.weight && parse_real(row[*columns.weight])))
            return sink.skip_rows(1);
        const Token source = sink.node(row, columns.source);
        const Token target = sink.node(row, columns.target);
        for (const auto& [name, column] : columns.layer_weights)
            sink.add({source, target, sink.layer(name), sink.layer(name)},
                     sink.weight(row, column));
        if (!columns.layer_weights.empty()) return;
        const Token source_layer =
            columns.source_layer ? sink.layer(row, *columns.source_layer) : sink.layer(only_layer);
        const Token target_layer = columns.target_layer == columns.source_layer
                                       ? source_layer
                                       : sink.layer(row, *columns.target_layer);
        sink.add({source, target, source_layer, target_layer},
                 columns.weight ? sink.weight(row, *columns.weight) : 1);
    };
}

}  // namespace

void add_edge_table(const TextFile& file, const EdgeTableForm& form, EdgeCollector& collector,
                    Context& context) {
    const TableStart start = find_table(
        file, text_setting(context.params, "delimiter"),
        [&](const RowReader& row) { return is_edge_header(row, context.params); }, context);
    RowReader reader(file, start.dialect, start.offset);
    reader.next();
    EdgeColumns columns = find_edge_columns(reader, form.roles, context);
    const HeaderEnds header{std::string(reader[columns.source]),
                            std::string(reader[columns.target])};
    const std::size_t first_row = columns.header ? reader.position() : reader.row_start();
    if (columns.header && !reader.next())
        throw Error("{} has a header and no rows; it needs one for each edge", file.name());
    if (columns.header) columns.shift(start.row_names);

    std::string only_layer = form.layer;
    if (!only_layer.empty() && columns.source_layer)
        throw Error(
            "{} has a column of layers, but here a file is one layer; load it with op = "
            "\"edgelist\"",
            file.name());
    if (!columns.layer_weights.empty())
        collector.layer_list =
            LabelList::of_names("'layer_columns'", names_of(columns.layer_weights));
    if (only_layer.empty() && !columns.source_layer && columns.layer_weights.empty()) {
        const auto& label_list = collector.layer_list;
        if (label_list && label_list->ids.size() > 1)
            throw Error(
                "{} lists several layers, but no column of {} is the layer; name it in 'columns'",
                label_list->origin, file.name());
        only_layer = label_list ? label_list->ids.front() : "1";
    }
    collector.add({file, start.dialect, first_row, file.text().size()},
                  edge_row_parser(columns, header, only_layer));
}

}  // namespace muxflow::host
