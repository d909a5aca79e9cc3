#include "engine/schedule/run_view.hpp"

#include <set>

#include "base/numbers.hpp"
#include "engine/schedule/task_worker.hpp"

namespace muxflow::host {
namespace {

std::vector<TaskId> tasks_in_runs(const Plan& plan, std::size_t step, TaskId viewer) {
    std::set<TaskId> tasks;
    for (const std::uint32_t run : plan.tasks.gathered_runs(viewer))
        tasks.insert(plan.tasks.in_run(step, run, plan.sweep));
    return {tasks.begin(), tasks.end()};
}

/// `earlier` already holds the steps before this one.
StepView view_of_step(const RunRecord& record, TaskId task, bool varies, const RunView& earlier) {
    const Plan& plan = *record.plan;
    const std::size_t position = plan.tasks[task].step;
    const Step& step = plan.steps[position];
    Names keys;
    for (const Field& key : step.written) keys.push_back(key.name + " = " + to_toml(key.value));
    StepView view{step.name, step.op, join(keys, ", "), varies};
    for (const InputSpec& input : plan.step_of(task).inputs) {
        if (input.table != nullptr || !view.input.empty()) continue;
        view.input = input.step;
        view.edges_of = find_named(earlier.steps, input.step)->edges_of;
    }
    if (!step.op->gives_network) return view;
    if (!step.op->keeps_edges) view.edges_of = step.name;
    const std::string& preview = record.network_previews.at(task);
    view.network = preview.empty() ? "it did not finish" : preview.substr(0, preview.find('\n'));
    if (plan.tasks.of_step(position).size() > 1)
        view.network += fmt::format(
            " (with {})", plan.sweep.label(plan.tasks[task].run, plan.tasks.axes(position)));
    view.notes = record.tasks[task].log().without_folder(plan.input_folder).notes;
    std::erase(view.notes, damaged_entry_note);
    return view;
}

void find_exports(const RunRecord& record, RunView& run_view) {
    const Plan& plan = *record.plan;
    for (std::size_t position = 0; position < plan.steps.size(); ++position) {
        const Step& step = plan.steps[position];
        const auto inputs = plan.tasks.inputs(plan.tasks.of_step(position).first);
        const auto finished = [&](TaskId task) { return record.tasks[task].status == Status::ok; };
        if (step.op->file_with_table == nullptr || step.own_axes != 0 ||
            !(step.op->takes_what_finished || std::ranges::all_of(inputs, finished)))
            continue;
        for (const InputSpec& input : step.inputs)
            run_view.exported.emplace(input.step + "." + input.table->name,
                                      step.op->file_with_table(step.params, input));
    }
}

void append(Names& to, const Names& more) {
    to.insert(to.end(), more.begin(), more.end());
}

}  // namespace

StepMessages messages_of(const RunRecord& record, std::span<const TaskId> tasks) {
    constexpr std::size_t most = 5;
    const Plan& plan = *record.plan;
    StepMessages messages;
    Names reported;
    std::size_t omitted = 0;
    for (const TaskId task : tasks) {
        const TaskRecord& ended = record.tasks[task];
        if (ended.status == Status::failed && messages.errors.size() < most)
            messages.errors.push_back(fmt::format("{} ({}): {}", plan.name_of(task),
                                                  plan.op_of(task).name, ended.error()));
        for (const std::string& warning : ended.log().without_folder(plan.input_folder).warnings) {
            if (tasks.size() > 1 && (reported.size() == most || contains(reported, warning))) {
                ++omitted;
            } else {
                reported.push_back(warning);
                messages.warnings.push_back(fmt::format("{}: {}", plan.name_of(task), warning));
            }
        }
    }
    if (omitted > 0)
        messages.warnings.back() +=
            fmt::format(" (run.json has {} in other runs)", counted(omitted, "more warning"));
    return messages;
}

RunView view_of_run(const RunRecord& record, TaskId viewer) {
    const Plan& plan = *record.plan;
    RunView run_view{plan.name, plan.source.text, plan.overrides, plan.seed,
                     plan.tasks.gathered_runs(viewer).size()};
    run_view.warnings = plan.warnings;
    if (plan.sweep.rows_file) run_view.inputs.push_back(*plan.sweep.rows_file);
    std::set<std::string> paths;
    for (std::size_t step = 0; step < plan.steps.size(); ++step) {
        if (plan.steps[step].op->kind == StepKind::output) continue;
        const std::vector<TaskId> tasks = tasks_in_runs(plan, step, viewer);
        const TaskId first = plan.tasks.in_run(step, plan.tasks[viewer].run, plan.sweep);
        run_view.steps.push_back(view_of_step(record, first, tasks.size() > 1, run_view));
        const StepMessages messages = messages_of(record, tasks);
        append(run_view.errors, messages.errors);
        append(run_view.warnings, messages.warnings);
        for (const TaskId task : tasks) {
            for (const FileRecord& file : record.tasks[task].log().read) {
                if (paths.insert(file.path).second) run_view.inputs.push_back(file);
            }
        }
    }
    find_exports(record, run_view);
    return run_view;
}

}  // namespace muxflow::host
