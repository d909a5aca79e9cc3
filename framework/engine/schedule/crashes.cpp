#include "engine/schedule/crashes.hpp"

#include "base/process/crash.hpp"

namespace muxflow::host {

void survive_crashes(const Plan& plan, char** arguments) {
    const auto is_pipe = [](const std::filesystem::path& path) {
        std::error_code ignored;
        return std::filesystem::is_other(path, ignored);
    };
    bool reads_pipe =
        is_pipe(plan.source.path) ||
        (plan.sweep.rows_file && is_pipe(plan.input_folder / plan.sweep.rows_file->path));
    for (const Step& step : plan.steps) {
        for (const FoundFile& file : step.op->files_read(step.params, plan.input_folder))
            reads_pipe = reads_pipe || is_pipe(plan.input_folder / file.path);
    }
    catch_crashes(reads_pipe ? nullptr : arguments);
}

void avoid_earlier_crashes(const Plan& plan, ExecutionOptions& options) {
    std::vector<Crash> crashes = earlier_crashes();
    std::erase_if(crashes,
                  [&](const Crash& crash) { return crash.context_number >= plan.tasks.size(); });
    if (crashes.empty()) return;
    options.refusal = [&plan, crashes, other = options.refusal](TaskId task, Reason reason) {
        constexpr int patience = 3;
        const std::string plugin = plan.op_of(task).plugin();
        int in_this_step = 0;
        for (const Crash& crash : crashes) {
            if (crash.context_number == task)
                return fmt::format(
                    "the plugin '{}' crashed ({}); 'muxflow plugin check' may show its author why",
                    plugin, crash_cause(crash.signal));
            in_this_step += plan.tasks[crash.context_number].step == plan.tasks[task].step ? 1 : 0;
        }
        if (in_this_step >= patience)
            return fmt::format(
                "the plugin '{}' crashed in {} other runs, so this one was not tried", plugin,
                in_this_step);
        return other ? other(task, reason) : "";
    };
}

}  // namespace muxflow::host
