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

struct LayerFile {
    std::string name;
    std::filesystem::path path;
};

/// After the file; where that repeats, after the folder; then after both; then after the whole
/// path.
void name_layers(std::vector<LayerFile>& files, const std::filesystem::path& start) {
    for (int attempt = 0; attempt < 4; ++attempt) {
        std::set<std::string> distinct;
        for (LayerFile& file : files) {
            const std::string stem = without_compression(file.path).stem().string();
            const std::string folder = std::filesystem::absolute(start / file.path)
                                           .lexically_normal()
                                           .parent_path()
                                           .filename()
                                           .string();
            file.name = std::array{stem, folder, fmt::format("{}/{}", folder, stem),
                                   file.path.lexically_normal().string()}
                            .at(attempt);
            if (!file.name.empty()) distinct.insert(file.name);
        }
        if (distinct.size() == files.size()) return;
    }
    throw Error(
        "'paths' names one file twice; remove one, or name the layers, as in paths = {{ first = "
        "\"a.csv\" }}");
}

std::vector<LayerFile> layer_files(const Context& context) {
    std::vector<LayerFile> files;
    if (const auto* named = context.params.find<Value::Map>("paths")) {
        for (const Field& field : *named) files.push_back({field.name, to_plain_text(field.value)});
        return files;
    }
    for (const Value& pattern : context.params.get<Value::List>("paths")) {
        for (const std::string& path : expand_pattern(context.input_folder, to_plain_text(pattern)))
            files.push_back({"", path});
    }
    if (files.empty()) throw Error("no file matches 'paths'; correct the pattern");
    name_layers(files, context.input_folder);
    return files;
}

Result load_layers(Context& context) {
    const std::vector<LayerFile> files = layer_files(context);
    std::vector<std::optional<TextFile>> texts(files.size());
    for_each_task(files.size(),
                  [&](std::size_t file) { texts[file] = read_text(context, files[file].path); });

    EdgeCollector collector(context);
    if (const auto* path = context.params.find<std::string>("nodes"))
        collector.node_roster = read_roster(*path, Axis::nodes, context);
    collector.layer_roster = Roster::of_names("'paths'", names_of(files));
    for (std::size_t file = 0; file < files.size(); ++file)
        add_edge_table(*texts[file], {{"source", "target", "weight"}, files[file].name}, collector,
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
         {.name = "nodes",
          .type = ParamType::input_file,
          .help = "All nodes in their order, as rows of id and label."},
         header_param(),
         delimiter_param()},
        load_layers);
    op.check = [](const StepCheck& check) {
        check_encoding(check);
        check_columns(check);
    };
    return op;
}

}  // namespace muxflow::host
