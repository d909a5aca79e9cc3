// Any delimited table with one edge a row.
#include "load/edge_table.hpp"
#include "load/loaders.hpp"
#include "load/roster.hpp"
#include "load/text/sniff.hpp"

namespace muxflow::host {
namespace {

Result load_edgelist(Context& context) {
    EdgeCollector collector(context);
    if (const auto* path = context.params.find<std::string>("nodes"))
        collector.node_roster = read_roster(*path, Axis::nodes, context);
    if (const auto* path = context.params.find<std::string>("layers"))
        collector.layer_roster = read_roster(*path, Axis::layers, context);
    add_edge_table(read_text(context, context.params.text("path")), {}, collector, context);
    return {collector.finish()};
}

void check_edgelist(const StepCheck& check) {
    check_encoding(check);
    check_columns(check);
    if (check.params.find("layer_columns") != nullptr && check.params.find("layers") != nullptr)
        check.fault("layers", "'layer_columns' names the layers already; leave out 'layers'");
}

}  // namespace

Op edgelist_op() {
    Op op = text_loader(
        "edgelist", "Reads a delimited table with one edge a row.",
        {path_param("The edge table."),
         directed_param(),
         columns_param(),
         {.name = "layer_columns",
          .type = ParamType::texts,
          .help = "Columns that each hold the weights of one layer, such as STRING's channels."},
         roster_param(Axis::nodes),
         roster_param(Axis::layers),
         header_param(),
         delimiter_param()},
        load_edgelist);
    op.check = check_edgelist;
    return op;
}

}  // namespace muxflow::host
