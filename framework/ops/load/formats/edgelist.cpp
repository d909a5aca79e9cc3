// This loader reads any delimited table with one edge a row.
#include "io/text/sniff.hpp"
#include "ops/load/edge_table.hpp"
#include "ops/load/guess/columns.hpp"
#include "ops/load/label_list.hpp"

namespace muxflow::host {
namespace {

Result load_edgelist(Context& context) {
    EdgeCollector collector(context);
    if (const auto* path = context.params.find<std::string>("nodes"))
        collector.node_list = read_label_list(*path, Axis::nodes, context);
    if (const auto* path = context.params.find<std::string>("layers"))
        collector.layer_list = read_label_list(*path, Axis::layers, context);
    add_edge_table(read_text(context, context.params.text("path")), {}, collector, context);
    return {collector.finish()};
}

std::vector<Guess> guess_edgelist(std::span<const FileSample> files) {
    std::vector<Guess> guesses{{"path", {files.front().path().string()}}};
    std::ranges::move(guess_columns(files.front().text(), false), std::back_inserter(guesses));
    if (auto direction = stated_direction(files.front().text()))
        guesses.push_back(std::move(*direction));
    return guesses;
}

void check_edgelist(const StepCheck& check) {
    check_encoding(check);
    check_columns(check);
    if (check.params.find("layer_columns") != nullptr && check.params.find("layers") != nullptr)
        check.error("layers", "'layer_columns' names the layers already; leave out 'layers'");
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
         label_list_param(Axis::nodes),
         label_list_param(Axis::layers),
         header_param(),
         delimiter_param()},
        load_edgelist);
    op.check = check_edgelist;
    op.recognise = [](const FileSample& /*file*/) { return Match::plain_table; };
    op.guess = guess_edgelist;
    return op;
}

}  // namespace muxflow::host
