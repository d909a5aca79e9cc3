#include "ops/init/recognise.hpp"

#include "io/text/header.hpp"
#include "io/text/sniff.hpp"
#include "ops/load/label_list.hpp"

namespace muxflow::host {
namespace {

struct Recognised {
    const Op* op = nullptr;
    Match match = Match::none;
};

/// With `several`, only loaders that take `paths` compete.
Recognised best_loader(const FileSample& file, const Catalogue& catalogue, bool several) {
    Recognised best;
    for (const Op& op : catalogue.ops) {
        if (!op.recognise || (several && find_named(op.params, "paths") == nullptr)) continue;
        try {
            if (const Match match = op.recognise(file); match > best.match) best = {&op, match};
        } catch (const Error&) {
            // The file is not text. If no loader wants it, the edge list's reader says so.
        }
    }
    return best;
}

/// Returns "nodes" or "layers" for a file that lists those, and else nothing.
std::string label_list_role(const FileSample& file) {
    const TableStart start =
        find_table(file.text(), "auto", [](const RowReader&) { return false; });
    RowReader header(file.text(), start.dialect, start.offset);
    header.next();
    const bool is_about_layers =
        lowercase(file.path().filename().string()).find("layer") != std::string::npos;
    if (RowReader second = header;
        lists_attributes(header) ||
        (header.filled_width() == 1 && second.next() && second.filled_width() == 1))
        return is_about_layers ? "layers" : "nodes";
    if (find_column(header.fields(), {"source", "from", "nodefrom"}) ||
        !find_column(header.fields(), {"id", "nodeid", "layerid", "label", "nodelabel"}))
        return "";
    return find_column(header.fields(), {"layerid", "layerlabel"}) || is_about_layers ? "layers"
                                                                                      : "nodes";
}

LoadStepGuess guess_step(const Op& op, std::span<const FileSample> files) {
    if (op.guess) return {&op, op.guess(files)};
    return {&op, {{"path", {files.front().path().string()}}}};
}

/// A loader may find further files by itself, such as those that a config names.
void check_reads_all(const LoadStepGuess& step, const FileSample& own,
                     std::span<const FileSample> others) {
    Value::Map given;
    for (const Guess& guess : step.params) given.push_back({guess.name, guess.value});
    Diagnostics ignored;
    const std::vector<FoundFile> read =
        step.op->files_read(Params(step.op->params, given, {}, ignored), {});
    for (const FileSample& other : others) {
        if (std::ranges::none_of(read, [&](const FoundFile& file) {
                return std::filesystem::equivalent(file.path, other.path());
            }))
            throw UsageError("{} is a whole network; give it without {}", own.path().string(),
                             other.path().string());
    }
}

}  // namespace

LoadStepGuess recognise(const std::vector<std::filesystem::path>& paths,
                        const Catalogue& catalogue) {
    std::vector<FileSample> in_formats;
    std::vector<FileSample> tables;
    std::vector<Guess> label_lists;
    Match strongest = Match::none;
    for (const std::filesystem::path& path : paths) {
        FileSample file(path);
        if (const Match match = best_loader(file, catalogue, false).match;
            match > Match::plain_table) {
            strongest = std::max(strongest, match);
            in_formats.push_back(std::move(file));
        } else if (const std::string role = paths.size() > 1 ? label_list_role(file) : "";
                   !role.empty() && find_named(label_lists, role) == nullptr) {
            label_lists.push_back({role, {path.string()}});
        } else {
            tables.push_back(std::move(file));
        }
    }
    // A very small table can have any shape, so it goes with most of the others.
    if (strongest == Match::table_shape && !tables.empty()) {
        if (in_formats.size() <= tables.size()) in_formats.clear();
        if (!in_formats.empty()) tables.clear();
        std::vector<FileSample>& all = in_formats.empty() ? tables : in_formats;
        all.clear();
        for (const std::filesystem::path& path : paths) {
            if (std::ranges::none_of(label_lists, [&](const Guess& list) {
                    return to_plain_text(list.value) == path;
                }))
                all.emplace_back(path);
        }
    }
    const std::vector<FileSample>& files = in_formats.empty() ? tables : in_formats;
    if (files.empty()) throw UsageError("none of the files holds edges; add the edge table");
    const Recognised chosen = best_loader(files.front(), catalogue, files.size() > 1);
    if (!in_formats.empty() && chosen.match <= Match::plain_table)
        throw UsageError("{} is a whole network, and so is {}; give one at a time",
                         files[1].path().string(), files[0].path().string());
    LoadStepGuess step = guess_step(*chosen.op, files);
    if (in_formats.empty()) {
        step.params.insert(step.params.end(), label_lists.begin(), label_lists.end());
    } else {
        check_reads_all(step, files.front(), tables);
    }
    return step;
}

}  // namespace muxflow::host
