// This loader reads any delimited table with one edge a row.
#include "base/numbers.hpp"
#include "io/text/sniff.hpp"
#include "ops/load/edge_table.hpp"
#include "ops/load/guess/columns.hpp"
#include "ops/load/label_list.hpp"
#include "ops/load/time_windows.hpp"

namespace muxflow::host {
namespace {

Result load_edgelist(Context& context) {
    EdgeCollector collector(context);
    if (const auto* path = context.params.find<std::string>("nodes"))
        collector.node_list = read_label_list(*path, Axis::nodes, context);
    if (const auto* path = context.params.find<std::string>("layers"))
        collector.layer_list = read_label_list(*path, Axis::layers, context);
    add_edge_table(read_table_file(context, context.params.text("path")), {}, collector, context);
    return {collector.finish()};
}

std::vector<Guess> guess_edgelist(std::span<const FileSample> files) {
    std::vector<Guess> guesses{{"path", {files.front().path().string()}}};
    const std::vector<TextFile>& sheets = files.front().tables();
    const auto named = std::ranges::find_if(sheets, has_edge_header);
    const TextFile& table = named != sheets.end()
                                ? *named
                                : *std::ranges::max_element(sheets, {}, [](const TextFile& sheet) {
                                      return sheet.text().size();
                                  });
    if (sheets.size() > 1)
        guesses.push_back(
            {"sheet",
             {table.origin().sheet},
             fmt::format("Check this: the workbook has {}, and this one {}.",
                         counted(sheets.size(), "sheet"),
                         named != sheets.end() ? "names the ends of edges" : "is the largest")});
    std::ranges::move(guess_columns(table, false), std::back_inserter(guesses));
    if (auto direction = stated_direction(table)) guesses.push_back(std::move(*direction));
    return guesses;
}

void check_edgelist(const StepCheck& check) {
    check_text_loader(check);
    check_columns(check);
    check_window(check);
    if (check.params.find("layer_columns") != nullptr && check.params.find("layers") != nullptr)
        check.error("layers", "'layer_columns' names the layers already; leave out 'layers'");
}

}  // namespace

Op edgelist_op() {
    Op op = text_loader(
        "edgelist", "Reads a delimited table, or a sheet of a workbook, with one edge a row.",
        {path_param("The edge table."),
         directed_param(),
         columns_param(),
         window_param(),
         {.name = "layer_columns",
          .type = ParamType::texts,
          .help = "Columns that each hold the weights of one layer, such as STRING's channels."},
         label_list_param(Axis::nodes),
         label_list_param(Axis::layers),
         header_param(),
         two_mode_param(),
         sheet_param(),
         delimiter_param()},
        load_edgelist);
    op.check = check_edgelist;
    op.recognise = [](const FileSample& /*file*/) { return Match::plain_table; };
    op.guess = guess_edgelist;
    return op;
}

}  // namespace muxflow::host
