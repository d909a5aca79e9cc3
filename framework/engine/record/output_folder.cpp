#include "engine/record/output_folder.hpp"

#include <set>

#include "engine/record/stored_run.hpp"

namespace muxflow::host {
namespace {

bool copy_is_current(const Plan& plan, const std::filesystem::path& copy) {
    std::error_code ignored;
    return std::filesystem::equivalent(copy, plan.source.path, ignored) ||
           (std::filesystem::is_regular_file(copy, ignored) &&
            Bytes::of_file(copy).view() == plan.source.text);
}

bool is_unchanged_copy(const std::filesystem::path& copy) try {
    const StoredRun earlier = read_stored_run(copy.parent_path(), false);
    std::error_code ignored;
    return earlier.pipeline_sha256 == text_sha256(Bytes::of_file(copy).view()) &&
           !std::filesystem::equivalent(copy, earlier.pipeline, ignored);
} catch (const Error&) {
    return false;
}

}  // namespace

void check_record_can_be_written(const Plan& plan, const std::filesystem::path& folder) {
    const OutputFile never_committed(folder, "run.json");
    const std::filesystem::path copy = folder / "pipeline.toml";
    if (std::filesystem::exists(copy) && !copy_is_current(plan, copy) && !is_unchanged_copy(copy))
        throw UsageError(
            "the copy of the pipeline would replace {}, which is not as a run left it; move that "
            "file, or choose another --out",
            copy.string());
}

std::string stale_outputs_warning(const RunRecord& record) try {
    std::set<std::string> earlier;
    for (const auto& file : read_stored_run(record.output_folder, false).outputs)
        earlier.insert(file.first);
    // An export that fails again and again has not written its file in the last run either.
    for (TaskId task = 0; task < record.tasks.size(); ++task) {
        const Status status = record.tasks[task].status;
        if (record.plan->op_of(task).kind != StepKind::output || status == Status::ok ||
            status == Status::waiting)
            continue;
        const Step step = record.plan->step_of(task);
        for (const ParamSpec& param : step.op->params) {
            const auto* path = step.params.find<std::string>(param.name);
            if (param.type == ParamType::output_file && path != nullptr)
                earlier.insert(std::filesystem::path(*path).lexically_normal().string());
        }
    }
    for (const TaskRecord& task : record.tasks) {
        for (const FileRecord& file : task.log().written) earlier.erase(file.path);
    }
    Names stale;
    for (const std::string& path : earlier) {
        if (std::error_code ignored;
            std::filesystem::is_regular_file(record.output_folder / path, ignored))
            stale.push_back(path);
    }
    if (stale.empty()) return "";
    return fmt::format("{} in {} from an earlier run, and this one did not write {}: {}",
                       stale.size() == 1 ? "a file is" : "files are", record.output_folder.string(),
                       stale.size() == 1 ? "it" : "them", list_of(stale, "and"));
} catch (const UsageError&) {
    return {};
}

void write_pipeline_copy(const Plan& plan, const std::filesystem::path& folder) {
    if (copy_is_current(plan, folder / "pipeline.toml")) return;
    OutputFile copy(folder, "pipeline.toml");
    copy.write(plan.source.text);
    copy.commit();
}

}  // namespace muxflow::host
