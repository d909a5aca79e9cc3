// Runs an execution plan's tasks side by side, one for each thread, in an order that keeps few
// values alive.
#pragma once

#include <functional>
#include <list>
#include <mutex>
#include <queue>
#include <vector>

#include "base/parallel.hpp"
#include "base/stopwatch.hpp"
#include "engine/observer.hpp"
#include "engine/schedule/task_worker.hpp"

namespace muxflow::host {

struct RunOptions {
    std::filesystem::path output_folder;
    std::size_t threads = 1;
    /// All four callbacks are called from any thread.
    ValueStore::Watcher on_value{};
    std::function<void(TaskId, const std::string&)> on_warning{};
    std::function<void(TaskId, const TaskRecord&)> on_end{};
    /// This is called once at most. The run goes on without storing.
    std::function<void(const std::string&)> on_cache_trouble{};
};

class Scheduler {
public:
    Scheduler(const ExecutionPlan& execution, RunOptions options);

    /// Returns when every task has ended. A failed task stops only what depends on it.
    void run();

    /// These return the state so far. Any thread may ask for either while run() is at work.
    RunRecord record() const;
    Progress progress() const;

private:
    struct Job {
        Job(TaskId id, std::uint64_t seed) : task(id), context(seed) {}

        TaskId task;
        Context context;
        Stopwatch watch;
    };
    using Jobs = std::list<Job>;

    /// These four need the lock.
    void release(TaskId task);
    bool may_start(TaskId task) const;
    void start_jobs(TaskGroup& group);
    void finish(Jobs::iterator job, TaskOutcome outcome);

    void perform(Jobs::iterator job, TaskGroup& group);

    const ExecutionPlan& execution_;
    const Plan& plan_;
    RunOptions options_;
    ValueStore values_;
    std::vector<TaskId> order_;
    std::vector<std::uint32_t> places_;  ///< This is each task's position in `order_`.
    Stopwatch watch_;
    std::once_flag cache_trouble_;

    mutable std::mutex mutex_;            ///< The mutex guards all members below.
    std::vector<std::uint32_t> awaited_;  ///< This counts each task's inputs that have not ended.
    /// Tasks that draw also wait for all tasks but exports, which together count as one input.
    std::vector<TaskId> drawing_;
    std::size_t work_left_ = 0;
    std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> ready_places_;
    Jobs jobs_;
    Progress progress_;
    RunRecord record_;
};

}  // namespace muxflow::host
