// This loader reads one `source target [weight]` file for each layer.
#include <set>

#include "base/parallel.hpp"
#include "io/paths.hpp"
#include "io/text/sniff.hpp"
#include "ops/load/edge_table.hpp"
#include "ops/load/guess/columns.hpp"
#include "ops/load/label_list.hpp"

namespace muxflow::host {
namespace {

/// Names each layer after the file; where that repeats, after the folder; then after both; then
/// after the whole path.
void name_layers(std::vector<FoundFile>& files, const std::filesystem::path& start) {
    for (int attempt = 0; attempt < 4; ++attempt) {
        std::set<std::string> distinct;
        for (FoundFile& file : files) {
            const std::string stem = without_compression(file.path).stem().string();
            const std::string folder = std::filesystem::absolute(start / file.path)
                                           .lexically_normal()
                                           .parent_path()
                                           .filename()
                                           .string();
            file.role = std::array{stem, folder, fmt::format("{}/{}", folder, stem),
                                   file.path.lexically_normal().string()}
                            .at(attempt);
            if (!file.role.empty()) distinct.insert(file.role);
        }
        if (distinct.size() == files.size()) return;
    }
    throw Error(
        "'paths' names one file twice; remove one, or name the layers, as in paths = {{ first = "
        "\"a.csv\" }}");
}

/// Each file's role is its layer's name.
std::vector<FoundFile> layer_files(const Params& params, const std::filesystem::path& folder) {
    std::vector<FoundFile> files;
    if (const auto* named = params.find<Value::Map>("paths")) {
        for (const Field& field : *named) files.push_back({to_plain_text(field.value), field.name});
        return files;
    }
    for (const Value& pattern : params.get<Value::List>("paths")) {
        for (const std::string& path : expand_pattern(folder, to_plain_text(pattern)))
            files.push_back({path, ""});
    }
    if (files.empty()) throw Error("no file matches 'paths'; correct the pattern");
    name_layers(files, folder);
    return files;
}

Result load_layers(Context& context) {
    const std::vector<FoundFile> files = layer_files(context.params, context.input_folder);
    Names layers;
    for (const FoundFile& file : files) layers.push_back(file.role);
    std::vector<std::optional<TextFile>> texts(files.size());
    for_each_task(files.size(),
                  [&](std::size_t file) { texts[file] = read_text(context, files[file].path); });

    EdgeCollector collector(context);
    if (const auto* path = context.params.find<std::string>("nodes"))
        collector.node_list = read_label_list(*path, Axis::nodes, context);
    collector.layer_list = LabelList::of_names("'paths'", layers);
    for (std::size_t file = 0; file < files.size(); ++file)
        add_edge_table(*texts[file], {{"source", "target", "weight"}, layers[file]}, collector,
                       context);
    return {collector.finish()};
}

std::vector<Guess> guess_layers(std::span<const FileSample> files) {
    Names paths;
    for (const FileSample& file : files) paths.push_back(file.path().string());
    std::vector<Guess> guesses{{"paths", list_value(paths), "Each file is one layer."}};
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
        "layers", "Reads one file of source, target and perhaps weight for each layer.",
        {{.name = "paths",
          .type = ParamType::input_files,
          .help = "A layer is named after its file, or after its folder where those names repeat.",
          .required = true},
         directed_param(),
         columns_param(),
         label_list_param(Axis::nodes),
         header_param(),
         delimiter_param()},
        load_layers);
    op.check = [](const StepCheck& check) {
        check_encoding(check);
        check_columns(check);
    };
    op.find_files = layer_files;
    op.recognise = [](const FileSample& /*file*/) { return Match::plain_table; };
    op.guess = guess_layers;
    return op;
}

}  // namespace muxflow::host
