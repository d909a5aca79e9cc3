// Any delimited table with one edge a row.
#include "load/edge_collector.hpp"
#include "load/edge_columns.hpp"
#include "load/loaders.hpp"
#include "load/roster.hpp"
#include "load/text/sniff.hpp"

namespace muxflow::host {
namespace {

std::optional<Roster> optional_roster(Context& context, std::string_view param, Axis axis) {
    const auto* path = context.params.find<std::string>(param);
    return path != nullptr
               ? std::optional(read_roster(TextFile(context.read(*path)), axis, context))
               : std::nullopt;
}

Result load_edgelist(Context& context) {
    const TextFile file(context.read(context.params.text("path")));
    const Dialect dialect = choose_dialect(file, context.params);
    RowReader reader(file, dialect);
    if (!reader.next()) throw Error("{} has no rows; it needs one for each edge", file.name());
    const EdgeColumns columns = find_edge_columns(reader, context);
    if (columns.header && !reader.next())
        throw Error("{} has a header and no rows; it needs one for each edge", file.name());

    EdgeCollector collector;
    collector.node_roster = optional_roster(context, "nodes", Axis::nodes);
    collector.layer_roster = optional_roster(context, "layers", Axis::layers);
    if (collector.layer_roster && collector.layer_roster->ids.size() > 1 && !columns.source_layer) {
        throw Error(
            "{} lists several layers, but no column of {} is the layer; name it in 'columns'",
            collector.layer_roster->origin, file.name());
    }
    const std::string only_layer =
        collector.layer_roster ? collector.layer_roster->ids.front() : "1";
    collector.read({file, dialect, reader.row_start(), file.text().size()},
                   [&](const RowReader& row, EdgeSink& sink) {
                       row.expect_fields(columns.width);
                       const Token source_layer = columns.source_layer
                                                      ? sink.layer(row, *columns.source_layer)
                                                      : sink.layer(only_layer);
                       const Token target_layer = columns.target_layer == columns.source_layer
                                                      ? source_layer
                                                      : sink.layer(row, *columns.target_layer);
                       sink.add({sink.node(row, columns.source), sink.node(row, columns.target),
                                 source_layer, target_layer},
                                columns.weight ? EdgeSink::weight(row, *columns.weight) : 1);
                   });
    return {collector.finish(context.params.get<bool>("directed"), context)};
}

}  // namespace

Op edgelist_op() {
    return {
        .name = "edgelist",
        .kind = StepKind::load,
        .help = "Reads a delimited table with one edge a row.",
        .params =
            {{.name = "path",
              .type = ParamType::input_file,
              .help = "The edge table.",
              .required = true},
             directed_param(),
             {.name = "columns",
              .type = ParamType::texts_or_map,
              .help = "The roles in file order, or a table of role to header name. Roles: source, "
                      "target, layer, source_layer, target_layer, weight; in a list also ignore."},
             {.name = "nodes",
              .type = ParamType::input_file,
              .help = "All nodes in their order, as rows of id and label."},
             {.name = "layers",
              .type = ParamType::input_file,
              .help = "All layers in their order, as rows of id and label."},
             {.name = "header",
              .type = ParamType::boolean,
              .help = "Whether the first row is a header. Left out: it is if it names a role."},
             delimiter_param(),
             duplicates_param()},
        .gives_network = true,
        .check = check_columns,
        .run = load_edgelist};
}

}  // namespace muxflow::host
