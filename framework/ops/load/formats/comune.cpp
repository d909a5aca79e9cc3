// This loader reads the CoMuNe lab's data sets: X_multiplex.edges, with X_nodes.txt and
// X_layers.txt beside it.
#include "io/paths.hpp"
#include "ops/load/edge_table.hpp"
#include "ops/load/label_list.hpp"

namespace muxflow::host {
namespace {

/// Returns the first of the file's names that exists, else the plain one.
std::string comune_label_list_path(const Params& params, const std::filesystem::path& folder,
                                   Axis axis) {
    std::string stem = without_compression(params.text("path")).replace_extension().string();
    if (const std::string_view suffix = "_multiplex"; stem.ends_with(suffix))
        stem.resize(stem.size() - suffix.size());
    std::string path = fmt::format("{}_{}s.txt", stem, name_of(axis));
    for (const char* packing : {"", ".gz", ".zst"}) {
        if (std::error_code ignored; std::filesystem::exists(folder / (path + packing), ignored))
            return path + packing;
    }
    return path;
}

std::vector<FoundFile> comune_label_lists(const Params& params,
                                          const std::filesystem::path& folder) {
    std::vector<FoundFile> files;
    for (const Axis axis : {Axis::nodes, Axis::layers}) {
        const std::string path = comune_label_list_path(params, folder, axis);
        if (std::error_code ignored; std::filesystem::exists(folder / path, ignored))
            files.push_back({path, std::string(name_of(axis))});
    }
    return files;
}

std::optional<LabelList> label_list_beside(Axis axis, Context& context) {
    const std::string path = comune_label_list_path(context.params, context.input_folder, axis);
    if (std::error_code ignored; std::filesystem::exists(context.input_folder / path, ignored))
        return read_label_list(path, axis, context);
    context.note(fmt::format("there is no {}, so {}s keep their ids", path, name_of(axis)));
    return std::nullopt;
}

Result load_comune(Context& context) {
    const std::filesystem::path path = context.params.text("path");
    EdgeCollector collector(context);
    collector.node_list = label_list_beside(Axis::nodes, context);
    collector.layer_list = label_list_beside(Axis::layers, context);
    add_edge_table(read_text(context, path), {{"layer", "source", "target", "weight"}}, collector,
                   context);
    return {collector.finish()};
}

}  // namespace

Op comune_op() {
    Op op = text_loader(
        "comune", "Reads a data set of the CoMuNe lab: rows of layer, source, target and weight.",
        {path_param(
             "X_multiplex.edges. X_nodes.txt and X_layers.txt are read if they lie beside it."),
         directed_param()},
        load_comune);
    op.find_files = comune_label_lists;
    op.recognise = [](const FileSample& file) {
        return file.name_ends_with("_multiplex.edges") ? Match::file_name : Match::none;
    };
    return op;
}

}  // namespace muxflow::host
