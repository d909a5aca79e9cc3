#include "ops/load/layer_files.hpp"

#include <set>

#include "base/dates.hpp"
#include "io/paths.hpp"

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

Names in_order_of_time(const Names& paths, std::string_view date_order) {
    Names stems;
    for (const std::string& path : paths) stems.push_back(without_compression(path).stem());
    const auto order =
        date_order == "ignore" ? std::nullopt : chronological_order(stems, date_order);
    if (!order) return paths;
    Names sorted;
    for (const std::uint32_t position : *order) sorted.push_back(paths[position]);
    return sorted;
}

}  // namespace

ParamSpec paths_param(bool required) {
    return {.name = "paths",
            .type = ParamType::input_files,
            .help =
                "One file a layer. A layer is named after its file, or after its folder where "
                "those names repeat.",
            .required = required};
}

std::vector<ParamSpec> path_or_paths_params(std::string help) {
    return {{.name = "path", .type = ParamType::input_file, .help = std::move(help)},
            paths_param(false)};
}

void check_path_or_paths(const StepCheck& check) {
    if ((check.params.find("path") != nullptr) == (check.params.find("paths") != nullptr))
        check.error("paths", "give either 'path' for one file, or 'paths' for one file a layer");
}

std::vector<FoundFile> layer_files(const Params& params, const std::filesystem::path& folder) {
    std::vector<FoundFile> files;
    if (const auto* named = params.find<Value::Map>("paths")) {
        for (const Field& field : *named) files.push_back({to_plain_text(field.value), field.name});
        return files;
    }
    if (const auto* path = params.find<std::string>("path")) {
        files.push_back({*path, ""});
    } else {
        for (const Value& pattern : params.get<Value::List>("paths")) {
            for (const std::string& match : in_order_of_time(
                     expand_pattern(folder, to_plain_text(pattern)), params.text("date_order")))
                files.push_back({match, ""});
        }
    }
    if (files.empty()) throw Error("no file matches 'paths'; correct the pattern");
    name_layers(files, folder);
    return files;
}

Guess guess_paths(std::span<const FileSample> files) {
    Names paths;
    for (const FileSample& file : files) paths.push_back(file.path().string());
    if (paths.size() == 1) return {"path", {paths.front()}};
    DateOrderEvidence dates;
    for (const std::string& path : paths) dates.see(without_compression(path).stem().string());
    if (!dates.all_are_dates()) return {"paths", list_value(paths), "Each file is one layer."};
    const bool day_first = dates.order() == DateOrder::day_first;
    return {"paths", list_value(in_order_of_time(paths, day_first ? "day_first" : "month_first")),
            dates.is_ambiguous() ? "Each file is one layer. Check their order: it takes the day to "
                                   "come before the month."
                                 : "Each file is one layer, in order of time.",
            true};
}

std::string layer_within(const std::vector<FoundFile>& files, std::size_t file,
                         std::string_view part) {
    if (part.empty()) return files[file].role;
    return files.size() == 1 ? std::string(part) : fmt::format("{}/{}", files[file].role, part);
}

}  // namespace muxflow::host
