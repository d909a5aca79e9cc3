#include "cli/init/recognise.hpp"

#include "load/loaders.hpp"
#include "load/text/header.hpp"
#include "load/text/sections.hpp"
#include "load/text/sniff.hpp"
#include "network/snapshot.hpp"
#include "support/paths.hpp"

namespace muxflow::host {
namespace {

TextFile text_of(const std::filesystem::path& path) {
    Context quiet;
    return read_text(quiet, path);
}

bool has_section(const TextFile& file, char marker, const Names& titles) {
    return std::ranges::any_of(split_sections(file, marker, {}), [&](const Section& section) {
        return contains(titles, section.title.substr(0, section.title.find(' ')));
    });
}

/// The loader for a format that says what it is; empty for a plain edge table.
std::string named_format(const std::filesystem::path& path) {
    if (Bytes::of_file(path, 8).view().starts_with(snapshot_signature)) return "snapshot";
    const std::string name = lowercase(without_compression(path).filename().string());
    const TextFile file = text_of(path);
    if (name.ends_with(".sif")) return "sif";
    if (name.ends_with("_multiplex.edges")) return "comune";
    if (name.ends_with(".mpx") ||
        (has_section(file, '#', {"edges"}) && has_section(file, '#', {"type", "layers", "actors"})))
        return "mpx";
    if (has_section(file, '*', {"multilayer", "multiplex", "intra"})) return "infomap";
    const std::string_view line = file.text().substr(0, file.text().find_first_of("\r\n"));
    return line.find(';') != std::string_view::npos &&
                   find_muxviz_file({}, path, std::string(trim(line.substr(0, line.find(';')))))
               ? "muxviz"
               : "";
}

/// "nodes" or "layers" for a file that lists those; else empty.
std::string roster_role(const std::filesystem::path& path) {
    const TextFile file = text_of(path);
    Context quiet;
    const TableStart start = find_table(
        file, "auto", [](const RowReader&) { return false; }, quiet);
    RowReader header(file, start.dialect, start.offset);
    header.next();
    if (find_column(header.fields(), {"source", "from", "nodefrom"}) ||
        !find_column(header.fields(), {"id", "nodeid", "layerid", "label", "nodelabel"}))
        return "";
    return find_column(header.fields(), {"layerid", "layerlabel"}) ||
                   lowercase(path.filename().string()).find("layer") != std::string::npos
               ? "layers"
               : "nodes";
}

/// Gephi has it in a column, and SNAP in a comment.
std::optional<Guess> stated_direction(const TextFile& file) {
    const std::string start = lowercase(file.text().substr(0, 300));
    if (start.find("directed") == std::string::npos) return std::nullopt;
    const bool directed = start.find("undirected") == std::string::npos;
    return Guess{"directed",
                 {directed},
                 fmt::format("Check this: the file's first lines have the word \"{}directed\".",
                             directed ? "" : "un")};
}

}  // namespace

std::vector<Guess> recognise(const std::vector<std::filesystem::path>& files) {
    Names tables;
    std::vector<Guess> rosters;
    std::vector<Guess> guesses;
    for (const std::filesystem::path& path : files) {
        if (const std::string format = named_format(path); !format.empty()) {
            if (!guesses.empty())
                throw UsageError("{} is a whole network, and so is {}; give one at a time",
                                 path.string(), to_plain_text(guesses.back().value));
            guesses = {{"op", {format}}, {"path", {path.string()}}};
        } else if (const std::string role = files.size() > 1 ? roster_role(path) : "";
                   !role.empty() && find_named(rosters, role) == nullptr) {
            rosters.push_back({role, {path.string()}});
        } else {
            tables.push_back(path.string());
        }
    }
    if (!guesses.empty()) {
        if (!tables.empty() && to_plain_text(guesses.front().value) != "muxviz")
            throw UsageError("{} is a whole network; give it without {}",
                             to_plain_text(guesses.back().value), tables.front());
        return guesses;
    }
    if (tables.empty()) throw UsageError("none of the files holds edges; add the edge table");
    if (tables.size() == 1) {
        guesses.push_back({"op", {"edgelist"}});
        guesses.push_back({"path", {tables.front()}});
    } else {
        guesses.push_back({"op", {"layers"}});
        guesses.push_back({"paths", list_value(tables), "Each file is one layer."});
    }
    const TextFile first = text_of(tables.front());
    for (Guess& guess : guess_columns(first, tables.size() > 1)) {
        // Layer files may differ in whether they have weights, which a list of roles would not
        // allow.
        if (tables.size() == 1 || guess.name != "columns" ||
            guess.value.as<Value::List>() == nullptr || guess.value.as<Value::List>()->size() > 3)
            guesses.push_back(std::move(guess));
    }
    guesses.insert(guesses.end(), rosters.begin(), rosters.end());
    if (auto direction = stated_direction(first)) guesses.push_back(std::move(*direction));
    return guesses;
}

}  // namespace muxflow::host
