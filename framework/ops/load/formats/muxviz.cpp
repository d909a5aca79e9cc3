// This loader reads a muxViz config: `edges;label;layout` for each layer, or one line `extended
// edges;layers;layout`.
#include "ops/load/edge_table.hpp"
#include "ops/load/label_list.hpp"

namespace muxflow::host {
namespace {

/// Finds a file that the config names. Both paths start at `folder`.
std::optional<std::filesystem::path> find_muxviz_file(const std::filesystem::path& folder,
                                                      const std::filesystem::path& config,
                                                      std::string named) {
    // The paths start at muxViz's own folder, which is usually above the config.
    std::ranges::replace(named, '\\', '/');
    std::error_code ignored;
    const auto exists = [&](const std::filesystem::path& path) {
        return std::filesystem::is_regular_file(folder / path, ignored);
    };
    const std::filesystem::path whole = std::filesystem::absolute(folder / config);
    std::filesystem::path start = config.parent_path();
    for (auto levels = std::distance(whole.begin(), whole.end()); levels > 1;
         --levels, start /= "..") {
        if (exists(start / named)) return start / named;
    }
    const std::filesystem::path beside =
        config.parent_path() / std::filesystem::path(named).filename();
    return exists(beside) ? std::optional(beside) : std::nullopt;
}

class MuxvizReader {
public:
    explicit MuxvizReader(Context& context)
        : context_(context),
          collector_(context),
          config_(read_text(context, context.params.text("path"))) {}

    Network read() {
        RowReader row(config_, {';'});
        if (!row.next())
            throw Error("{} has no rows; it needs one line edges;label;layout for each layer",
                        config_.name());
        if (const Names extended = extended_form(row); !extended.empty()) {
            if (extended.size() > 2) read_layout(row, extended[2]);
            collector_.layer_list =
                read_label_list(require_file(row, extended[1]), Axis::layers, context_);
            add_edge_table(read_text(context_, require_file(row, extended[0])),
                           {{"source", "source_layer", "target", "target_layer", "weight"}},
                           collector_, context_);
            return collector_.finish();
        }
        Names layers;
        do {
            const std::string label = row.size() > 1 && !row[1].empty()
                                          ? std::string(row[1])
                                          : std::to_string(layers.size() + 1);
            if (contains(layers, label))
                throw row.error("two layers are labelled '{}'; rename one", printable(label));
            layers.push_back(label);
            if (row.size() > 2) read_layout(row, row[2]);
            add_edge_table(read_text(context_, require_file(row, row[0])),
                           {{"source", "target", "weight"}, label}, collector_, context_);
        } while (row.next());
        collector_.layer_list = LabelList::of_names(config_.name(), layers);
        return collector_.finish();
    }

private:
    std::optional<std::filesystem::path> find(std::string_view named) const {
        return find_muxviz_file(context_.input_folder, context_.params.text("path"),
                                std::string(named));
    }

    std::filesystem::path require_file(const RowReader& row, std::string_view named) const {
        if (const auto path = find(named)) return *path;
        throw row.error(
            "there is no file '{}' from this file's folder or any above it; put it beside this "
            "file, and separate fields with ;",
            printable(named, 300));
    }

    /// Returns the files of edges, layers and perhaps layout, if they stand in one line or in one
    /// line each.
    Names extended_form(RowReader row) const {
        Names fields = row.names();
        if (row.filled_width() > 1) return !row.next() && find(fields[1]) ? fields : Names{};
        fields.resize(1);
        while (fields.size() <= 3 && row.next()) fields.emplace_back(row[0]);
        const auto layers =
            fields.size() == 2 || fields.size() == 3 ? find(fields[1]) : std::nullopt;
        return layers && lowercase(
                             trim(decode_file(context_.open(*layers)).file.text().substr(0, 20)))
                             .starts_with("layerid")
                   ? fields
                   : Names{};
    }

    void read_layout(const RowReader& row, std::string_view named) {
        if (named.empty() || require_file(row, named) == layout_) return;
        layout_ = require_file(row, named);
        LabelList label_list = read_label_list(layout_, Axis::nodes, context_);
        const auto& earlier = collector_.node_list;
        if (earlier && (earlier->ids != label_list.ids || earlier->labels != label_list.labels))
            throw row.error(
                "this layout lists other nodes than {}; all layers must share their nodes",
                earlier->origin);
        collector_.node_list = std::move(label_list);
    }

    Context& context_;
    EdgeCollector collector_;
    TextFile config_;
    std::filesystem::path layout_;
};

std::vector<FoundFile> muxviz_files(const Params& params, const std::filesystem::path& folder) {
    Context context;
    context.params = params;
    context.input_folder = folder;
    // A pipe can be read only once.
    if (!std::filesystem::is_regular_file(folder / params.text("path"))) return {};
    const TextFile config = read_text(context, params.text("path"));
    std::vector<FoundFile> files;
    for (RowReader row(config, {';'}); row.next();) {
        for (const std::string& named : row.names()) {
            if (const auto path = find_muxviz_file(folder, params.text("path"), named))
                files.push_back({*path, named});
        }
    }
    return files;
}

Match recognise_muxviz(const FileSample& file) {
    const std::string_view text = file.text().text();
    const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
    const std::size_t end = line.find(';');
    return line.size() < 1000 &&
                   find_muxviz_file({}, file.path(), std::string(trim(line.substr(0, end))))
               ? Match::content
               : Match::none;
}

}  // namespace

Op muxviz_op() {
    Op op = text_loader("muxviz", "Reads a muxViz config and the files that it names.",
                        {path_param("The config: edges;label;layout for each layer, or one line of "
                                    "extended edges;layers;layout."),
                         directed_param()},
                        [](Context& context) { return Result{MuxvizReader(context).read()}; });
    op.find_files = muxviz_files;
    op.recognise = recognise_muxviz;
    return op;
}

}  // namespace muxflow::host
