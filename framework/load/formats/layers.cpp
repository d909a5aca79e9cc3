// One `source target [weight]` file for each layer.
#include <set>

#include "load/edge_table.hpp"
#include "load/loaders.hpp"
#include "load/roster.hpp"
#include "load/text/sniff.hpp"
#include "support/parallel.hpp"
#include "support/paths.hpp"

namespace muxflow::host {
namespace {

/// After the file; where that repeats, after the folder; then after both; then after the whole
/// path.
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
        collector.node_roster = read_roster(*path, Axis::nodes, context);
    collector.layer_roster = Roster::of_names("'paths'", layers);
    for (std::size_t file = 0; file < files.size(); ++file)
        add_edge_table(*texts[file], {{"source", "target", "weight"}, layers[file]}, collector,
                       context);
    return {collector.finish()};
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
         roster_param(Axis::nodes),
         header_param(),
         delimiter_param()},
        load_layers);
    op.check = [](const StepCheck& check) {
        check_encoding(check);
        check_columns(check);
    };
    op.find_files = layer_files;
    return op;
}

}  // namespace muxflow::host
