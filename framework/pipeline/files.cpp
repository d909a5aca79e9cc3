#include "pipeline/files.hpp"

#include <unistd.h>

#include "support/output_file.hpp"
#include "support/paths.hpp"

namespace muxflow::host {

namespace fs = std::filesystem;

namespace {

/// What muxflow keeps for its own records in an output folder.
constexpr std::array<std::string_view, 3> reserved_outputs{"run.json", "pipeline.toml", ".cache"};

std::string missing_file_hint(const fs::path& path) {
    if (path.string().find(":/") != std::string::npos)
        return "; a Windows drive or a URL means nothing here, so give the file's path on this "
               "machine";
    Names neighbours;
    std::error_code ignored;
    for (const auto& entry :
         fs::directory_iterator(path.has_parent_path() ? path.parent_path() : ".", ignored))
        neighbours.push_back(entry.path().filename().string());
    std::ranges::sort(neighbours);
    const std::string name = path.filename().string();
    return nearest_name(name, neighbours) != nullptr ? suggestion(name, neighbours)
                                                     : "; paths start at the pipeline's folder";
}

}  // namespace

FileCheck::FileCheck(fs::path input_folder, fs::path output_folder, Faults& faults)
    : input_folder_(std::move(input_folder)),
      output_folder_(std::move(output_folder)),
      faults_(faults) {}

void FileCheck::protect(const fs::path& input) {
    inputs_.push_back(input);
}

std::vector<fs::path> FileCheck::check_paths(const Step& step) {
    std::vector<fs::path> outputs;
    for (const Field& field : step.params.fields()) {
        const ParamType type = find_named(step.op->params, field.name)->type;
        if (type == ParamType::input_file) check_input(field.value);
        if (type == ParamType::input_files) check_inputs(field.value);
        if (type == ParamType::output_folder) check_output(field.value, false);
        if (type == ParamType::output_file && check_output(field.value, true))
            outputs.emplace_back(to_plain_text(field.value));
    }
    return outputs;
}

void FileCheck::check_inputs(const Value& value) {
    if (const auto* named = value.as<Value::Map>()) {
        for (const Field& field : *named) check_input(field.value);
        return;
    }
    for (const Value& pattern : std::get<Value::List>(value.data)) {
        const Names paths = expand_pattern(input_folder_, to_plain_text(pattern));
        if (paths.empty())
            faults_.push_back(
                {pattern.where,
                 fmt::format("no file matches '{}'; paths start at the pipeline's folder",
                             printable((input_folder_ / to_plain_text(pattern)).string(), 300))});
        for (const std::string& path : paths) check_input({path, pattern.where});
    }
}

void FileCheck::check_input(const Value& value) {
    const fs::path path = input_folder_ / to_plain_text(value);
    const std::string shown = printable(path.string(), 300);
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found) {
        faults_.push_back(
            {value.where, fmt::format("there is no file '{}'{}", shown, missing_file_hint(path))});
    } else if (fs::is_directory(status)) {
        faults_.push_back({value.where, fmt::format("'{}' is a folder; name a file in it", shown)});
    } else if (access(path.c_str(), R_OK) != 0) {
        faults_.push_back(
            {value.where, fmt::format("cannot read '{}': {}", shown, system_error_text())});
    }
    protect(path);
}

bool FileCheck::check_output(const Value& value, bool is_file) {
    const fs::path path = fs::path(to_plain_text(value)).lexically_normal();
    const std::string first = path.empty() ? "" : path.begin()->string();
    std::string_view problem;
    if (path.is_absolute() || first == "..") {
        problem =
            "leads out of the output folder; give a path inside it, and choose the folder with "
            "--out";
    } else if (contains(reserved_outputs, first)) {
        problem = "is a name that muxflow keeps for its own records; choose another";
    } else if (is_file && (!path.has_filename() || path == ".")) {
        problem = "lacks a file name, such as \"scores.csv\"";
    } else {
        return true;
    }
    faults_.push_back(
        {value.where, fmt::format("'{}' {}", printable(to_plain_text(value)), problem)});
    return false;
}

void FileCheck::claim(const Step& step, const std::vector<fs::path>& outputs) {
    const Value* written_at = step.params.find("path");
    const Position where = written_at != nullptr ? written_at->where : step.where;
    for (const fs::path& output : outputs) {
        const fs::path path = output.lexically_normal();
        for (const auto& [other, claim] : claims_) {
            if (!lies_within(path, other) && !lies_within(other, path)) continue;
            faults_.push_back({where, fmt::format("'{}' clashes with '{}', which the step '{}' "
                                                  "writes; give one of them another path",
                                                  path.string(), other.string(), claim.step)});
            return;
        }
        claims_.emplace(path, Claim{step.name, where});
    }
}

void FileCheck::check_inputs_survive() const {
    if (output_folder_.empty()) return;
    for (const auto& [path, claim] : claims_) {
        for (const fs::path& input : inputs_) {
            if (std::error_code ignored; !fs::equivalent(output_folder_ / path, input, ignored))
                continue;
            faults_.push_back(
                {claim.where,
                 fmt::format(
                     "this would overwrite the input '{}'; choose another path or another --out",
                     input.string())});
            break;
        }
    }
}

}  // namespace muxflow::host
