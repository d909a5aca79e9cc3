// The CoMuNe lab's data sets: X_multiplex.edges, with X_nodes.txt and X_layers.txt beside it.
#include "load/edge_table.hpp"
#include "load/loaders.hpp"
#include "load/roster.hpp"
#include "support/paths.hpp"

namespace muxflow::host {
namespace {

std::optional<Roster> roster_beside(const std::filesystem::path& edges, Axis axis,
                                    Context& context) {
    std::string stem = without_compression(edges).replace_extension().string();
    if (const std::string_view suffix = "_multiplex"; stem.ends_with(suffix))
        stem.resize(stem.size() - suffix.size());
    const std::string path = fmt::format("{}_{}s.txt", stem, name_of(axis));
    for (const char* packing : {"", ".gz", ".zst"}) {
        if (std::error_code ignored;
            std::filesystem::exists(context.input_folder / (path + packing), ignored))
            return read_roster(path + packing, axis, context);
    }
    context.note(fmt::format("there is no {}, so {}s keep their ids", path, name_of(axis)));
    return std::nullopt;
}

Result load_comune(Context& context) {
    const std::filesystem::path path = context.params.text("path");
    EdgeCollector collector(context);
    collector.node_roster = roster_beside(path, Axis::nodes, context);
    collector.layer_roster = roster_beside(path, Axis::layers, context);
    add_edge_table(read_text(context, path), {{"layer", "source", "target", "weight"}}, collector,
                   context);
    return {collector.finish()};
}

}  // namespace

Op comune_op() {
    return text_loader(
        "comune", "Reads a data set of the CoMuNe lab: rows of layer, source, target and weight.",
        {path_param(
             "X_multiplex.edges. X_nodes.txt and X_layers.txt are read if they lie beside it."),
         directed_param()},
        load_comune);
}

}  // namespace muxflow::host
