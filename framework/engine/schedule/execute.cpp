#include "engine/schedule/execute.hpp"

#include <future>
#include <map>

#include "engine/schedule/crashes.hpp"
#include "engine/schedule/slow_steps.hpp"

namespace muxflow::host {
namespace {

/// Passes on the tasks' messages, but only the first few of a kind for a step that runs many times.
class TaskReporter {
public:
    TaskReporter(const Plan& plan, StudyObserver& observer) : plan_(plan), observer_(observer) {}

    void warning(TaskId task, const std::string& message) {
        if (should_report(warnings_, task, message))
            observer_.task_warning(fmt::format("{}: {}", plan_.name_of(task), message));
    }

    void ended(TaskId task, const TaskRecord& record) {
        constexpr double seconds_worth_a_line = 1;
        const auto name = [&] {
            return fmt::format("{} ({})", plan_.name_of(task), plan_.op_of(task).name);
        };
        if (record.status == Status::failed && should_report(errors_, task, name()))
            observer_.error(fmt::format("{}: {}", name(), record.error()));
        if (record.status == Status::ok && record.seconds >= seconds_worth_a_line)
            observer_.notice("done", fmt::format("{} in {:.1f} s", name(), record.seconds));
    }

private:
    using ReportedByStep = std::map<std::size_t, Names>;

    bool should_report(ReportedByStep& reported_by_step, TaskId task, const std::string& text) {
        constexpr std::size_t most = 5;
        const std::size_t step = plan_.tasks[task].step;
        if (plan_.tasks.of_step(step).size() == 1) return true;
        const std::scoped_lock lock(mutex_);
        Names& reported = reported_by_step[step];
        if (reported.size() == most || contains(reported, text)) return false;
        reported.push_back(text);
        return true;
    }

    const Plan& plan_;
    StudyObserver& observer_;
    std::mutex mutex_;
    ReportedByStep warnings_;
    ReportedByStep errors_;
};

}  // namespace

ExecutionPlan plan_execution(const Plan& plan, ExecutionOptions options, std::size_t threads) {
    avoid_earlier_crashes(plan, options);
    std::optional<ExecutionPlan> execution;
    with_threads(threads, [&] { execution.emplace(plan, std::move(options)); });
    return std::move(*execution);
}

RunRecord execute(const ExecutionPlan& execution, RunOptions options, StudyObserver& observer,
                  const Conclude& if_stuck) {
    using namespace std::chrono_literals;
    TaskReporter reporter(execution.plan(), observer);
    options.on_warning = std::bind_front(&TaskReporter::warning, &reporter);
    options.on_end = [&](TaskId task, const TaskRecord& record) {
        // Whoever refuses a task has said why.
        if (execution.action(task) != Action::refuse) reporter.ended(task, record);
    };
    options.on_cache_trouble = [&](const std::string& message) { observer.warning(message); };
    Scheduler scheduler(execution, std::move(options));
    SlowSteps slow_steps;
    std::future<void> work = std::async(std::launch::async, [&] { scheduler.run(); });
    while (work.wait_for(100ms) != std::future_status::ready) {
        if (interrupt_requested && work.wait_for(400ms) != std::future_status::ready)
            observer.stuck([&] { return if_stuck(scheduler.record()); });
        const Progress progress = scheduler.progress();
        for (const std::string& notice : slow_steps.notices(progress))
            observer.notice("slow", notice);
        observer.show_progress(progress);
    }
    observer.clear_progress();
    work.get();
    return scheduler.record();
}

}  // namespace muxflow::host
