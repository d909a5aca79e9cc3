#include "engine/record/summary.hpp"

#include <algorithm>
#include <sstream>

#include "base/numbers.hpp"

namespace muxflow::host {
namespace {

bool is_ok(const TaskRecord& task) {
    return task.status == Status::ok;
}

/// Returns a text such as "159 runs (12 cached, 2 failed)".
std::string runs_summary(std::span<const TaskRecord> tasks) {
    std::map<std::string_view, std::size_t> counts;
    for (const TaskRecord& task : tasks) {
        if (task.cached) ++counts["cached"];
        if (!task.log().warnings.empty()) ++counts["with warnings"];
        if (!is_ok(task)) ++counts[name_of(task.status)];
    }
    Names parts;
    for (const auto& [what, count] : counts)
        parts.push_back(fmt::format("{} {}", format_count(count), what));
    return counted(tasks.size(), "run") + (parts.empty() ? "" : " (" + join(parts, ", ") + ")");
}

std::string step_summary(const RunRecord& record, std::size_t step) {
    constexpr std::size_t most_notes = 20;
    const Plan& plan = *record.plan;
    const std::span<const TaskRecord> tasks = record.tasks_of(step);
    const auto with = [&](TaskId task) {
        return tasks.size() > 1
                   ? " with " + plan.sweep.label(plan.tasks[task].run, plan.tasks.axes(step))
                   : "";
    };
    const StepPreview& preview = record.previews[step];
    std::string text = preview.text;
    if (tasks.size() > 1)
        text =
            runs_summary(tasks) + (text.empty() ? "\n" : ";" + with(*preview.task) + ":\n") + text;
    if (const auto bad = std::ranges::find_if_not(tasks, is_ok); bad != tasks.end())
        text += fmt::format("{}{}{}{}\n", name_of(bad->status),
                            with(static_cast<TaskId>(&*bad - record.tasks.data())),
                            bad->error().empty() ? "" : ": ", printable(bad->error(), 2000));
    Names notes;
    for (const TaskRecord& task : tasks) {
        for (const std::string& note : task.log().notes) {
            if (notes.size() < most_notes && !contains(notes, note)) notes.push_back(note);
        }
    }
    for (const std::string& note : notes) text += fmt::format("note: {}\n", printable(note, 2000));
    if (text.empty()) return "";

    std::string indented =
        fmt::format("{} ({}){}\n", plan.steps[step].name, plan.steps[step].op->name,
                    tasks.size() == 1 && tasks.front().cached ? ", cached" : "");
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) indented += "  " + line + "\n";
    return indented + "\n";
}

std::string files_summary(const RunRecord& record) {
    constexpr std::size_t most = 20;
    std::string text = fmt::format("Wrote to {}\n", record.output_folder.string());
    std::size_t files = 0;
    for (const TaskRecord& task : record.tasks) {
        for (const FileRecord& file : task.log().written)
            text += ++files <= most ? "  " + file.path + "\n" : "";
    }
    if (files > most) text += fmt::format("  {} more, listed in\n", files - most);
    const bool exports = std::ranges::any_of(
        record.plan->steps, [](const Step& step) { return step.op->kind == StepKind::output; });
    return text +
           (exports
                ? "  run.json and pipeline.toml, the record\n"
                : "  run.json only: to keep the results, add [export.all] with op = \"tables\"\n");
}

std::string closing_line(const RunRecord& record) {
    const Plan& plan = *record.plan;
    std::size_t warnings = 0;
    for (const TaskRecord& task : record.tasks) warnings += task.log().warnings.size();
    std::size_t finished = 0;
    for (std::size_t step = 0; step < plan.steps.size(); ++step)
        finished += std::ranges::all_of(record.tasks_of(step), is_ok) ? 1 : 0;
    std::string_view verdict = "Finished";
    if (record.status() == Status::failed) verdict = "Failed";
    if (record.status() == Status::interrupted) verdict = "Interrupted";
    return fmt::format("{}: {} of {} done{} in {:.2f} s{}.\n", verdict, finished,
                       counted(plan.steps.size(), "step"),
                       plan.sweep.axes.empty() ? "" : " for " + counted(plan.sweep.runs(), "run"),
                       record.seconds,
                       warnings > 0 ? ", with " + counted(warnings, "warning") : "");
}

}  // namespace

std::string run_summary(const RunRecord& record) {
    std::string text = record.plan->name.empty() ? "" : printable(record.plan->name, 200) + "\n\n";
    for (std::size_t step = 0; step < record.plan->steps.size(); ++step)
        text += step_summary(record, step);
    return text + files_summary(record) + "\n" + closing_line(record);
}

}  // namespace muxflow::host
