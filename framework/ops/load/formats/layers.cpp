// This loader reads one `source target [weight]` file for each layer.
#include <set>

#include "base/parallel.hpp"
#include "io/text/sniff.hpp"
#include "ops/load/edge_table.hpp"
#include "ops/load/guess/columns.hpp"
#include "ops/load/label_list.hpp"
#include "ops/load/layer_files.hpp"
#include "ops/load/matrix/text.hpp"

namespace muxflow::host {
namespace {

Result load_layers(Context& context) {
    const std::vector<FoundFile> files = layer_files(context.params, context.input_folder);
    std::vector<std::vector<TextFile>> tables(files.size());
    for_each_task(files.size(), [&](std::size_t file) {
        tables[file] = read_all_tables(context, files[file].path);
    });
    EdgeCollector collector(context);
    if (const auto* path = context.params.find<std::string>("nodes"))
        collector.node_list = read_label_list(*path, Axis::nodes, context);
    Names layers;
    for (std::size_t file = 0; file < files.size(); ++file) {
        for (const TextFile& table : tables[file]) {
            layers.push_back(
                layer_within(files, file, tables[file].size() > 1 ? table.origin().sheet : ""));
            add_edge_table(table, {{"source", "target", "weight"}, layers.back()}, collector,
                           context);
        }
    }
    collector.layer_list = LabelList::of_names("'paths'", layers);
    return {collector.finish()};
}

/// The sheets of such a workbook all start with the same header.
bool has_a_sheet_for_each_layer(const FileSample& file) {
    const auto first_line = [](const TextFile& sheet) {
        return sheet.text().substr(0, sheet.text().find('\n'));
    };
    const auto starts_alike = [&](const TextFile& sheet) {
        return first_line(sheet) == first_line(file.text()) &&
               matrix_look(sheet) == MatrixLook::none;
    };
    return file.tables().size() > 1 && std::ranges::all_of(file.tables(), starts_alike);
}

std::vector<Guess> guess_layers(std::span<const FileSample> files) {
    std::vector<Guess> guesses{guess_paths(files)};
    if (files.size() == 1)
        guesses = {{"paths", list_value({files.front().path()}), "Each sheet is one layer."}};
    for (Guess& guess : guess_columns(files.front().text(), true)) {
        // Layer files may differ in whether they have weights, which a list of roles would not
        // allow.
        const auto* roles = guess.value.as<Value::List>();
        if (guess.name != "columns" || roles == nullptr || roles->size() > 3)
            guesses.push_back(std::move(guess));
    }
    if (auto direction = stated_direction(files.front().text()))
        guesses.push_back(std::move(*direction));
    return guesses;
}

}  // namespace

Op layers_op() {
    Op op = text_loader(
        "layers",
        "Reads one file, or one sheet of a workbook, of source, target and perhaps "
        "weight for each layer.",
        {paths_param(true), directed_param(), columns_param(), label_list_param(Axis::nodes),
         header_param(), two_mode_param(), delimiter_param()},
        load_layers);
    op.check = [](const StepCheck& check) {
        check_text_loader(check);
        check_columns(check);
    };
    op.find_files = layer_files;
    op.recognise = [](const FileSample& file) {
        return has_a_sheet_for_each_layer(file) ? Match::table_shape : Match::plain_table;
    };
    op.guess = guess_layers;
    return op;
}

}  // namespace muxflow::host
