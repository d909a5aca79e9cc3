#include "engine/cache/execution_plan.hpp"

#include "base/parallel.hpp"

namespace muxflow::host {

ExecutionPlan::ExecutionPlan(const Plan& plan, ExecutionOptions options)
    : plan_(plan), options_(std::move(options)), decisions_(plan.tasks.size()) {
    const std::vector<bool> in_reach = tasks_in_reach();
    if (options_.cache) keys_.emplace(plan, in_reach);
    for (std::size_t step = plan.steps.size(); step-- > 0;) {
        const TaskRange tasks = plan.tasks.of_step(step);
        for_each_task(tasks.size(), [&](std::size_t offset) {
            const auto task = static_cast<TaskId>(tasks.first + offset);
            if (in_reach[task]) decisions_[task] = decide(task);
        });
    }
}

std::vector<bool> ExecutionPlan::tasks_in_reach() const {
    std::vector<bool> in_reach = options_.goals;
    in_reach.resize(plan_.tasks.size(), true);
    for (TaskId task = plan_.tasks.size(); task-- > 0;) {
        for (const TaskId input : plan_.tasks.inputs(task))
            in_reach[input] = in_reach[input] || in_reach[task];
    }
    return in_reach;
}

bool ExecutionPlan::value_is_needed(TaskId task) const {
    if (contains(options_.wanted_steps, plan_.tasks[task].step)) return true;
    if (is_part() && options_.goals[task] && !plan_.op_of(task).gives_network) return true;
    return std::ranges::any_of(plan_.tasks.readers(task),
                               [&](TaskId reader) { return action(reader) == Action::run; });
}

Reason ExecutionPlan::consult_cache(TaskId task, bool needed) const {
    if (cache() == nullptr) return Reason::no_cache;
    if (!keys().has(task)) return Reason::no_key;
    CacheState state = cache()->state_of(keys().seeded(task), needed);
    if (state == CacheState::missing && plan_.op_of(task).random)
        state = cache()->state_of(keys().unseeded(task), needed);
    switch (state) {
        case CacheState::missing: return Reason::missing;
        case CacheState::damaged: return Reason::damaged;
        case CacheState::log_only: return needed ? Reason::log_only : Reason::none;
        default: return Reason::none;
    }
}

ExecutionPlan::Decision ExecutionPlan::decide(TaskId task) const {
    const bool needed = value_is_needed(task);
    const Reason reason = consult_cache(task, needed);
    if (reason == Reason::none) return {needed ? Action::fetch : Action::read_log};
    const bool blocked = options_.refusal && !options_.refusal(task, reason).empty();
    return {blocked ? Action::refuse : Action::run, reason};
}

}  // namespace muxflow::host
