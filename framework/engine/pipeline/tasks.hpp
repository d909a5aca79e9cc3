// The task graph holds the distinct work of a sweep. A task is a step with one set of parameters
// and inputs, and with one repeat number if it is random. All runs that agree in these share it.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/pipeline/sweep.hpp"
#include "op/params.hpp"

namespace muxflow::host {

struct Plan;
struct Step;

/// Tasks are numbered step by step, so each comes after those it reads.
using TaskId = std::uint32_t;

struct Task {
    std::uint32_t step;
    std::uint32_t run;  ///< This is the first run that has the task.
};

struct TaskRange {
    TaskId first = 0;
    TaskId last = 0;  ///< This is one past the end.

    std::size_t size() const { return last - first; }
};

class TaskGraph {
public:
    TaskGraph() = default;
    /// The plan's steps must be sound and sorted. Tasks that would write the same file get a
    /// diagnostic.
    TaskGraph(const Plan& plan, Diagnostics& diagnostics);

    TaskId size() const { return static_cast<TaskId>(tasks_.size()); }
    const Task& operator[](TaskId task) const { return tasks_[task]; }
    TaskRange of_step(std::size_t step) const { return steps_[step].range; }
    /// Returns the axes on which the step's tasks differ.
    SweepAxes axes(std::size_t step) const { return steps_[step].axes; }
    TaskId in_run(std::size_t step, std::size_t run, const Sweep& sweep) const {
        return steps_[step].by_combination[sweep.combination_in(run, axes(step))];
    }

    /// Each of these two lists is ascending, and has no task twice.
    std::span<const TaskId> inputs(TaskId task) const { return inputs_[task]; }
    std::span<const TaskId> readers(TaskId task) const { return readers_[task]; }
    /// Returns the runs that a task gathers, in ascending order.
    std::span<const std::uint32_t> gathered_runs(TaskId task) const {
        const StepTasks& step = steps_[tasks_[task].step];
        return step.gathered_runs[task - step.range.first];
    }

private:
    struct StepTasks {
        TaskRange range;
        SweepAxes axes = 0;
        std::vector<TaskId> by_combination{};
        std::vector<std::vector<std::uint32_t>> gathered_runs{};
    };
    /// Holds one list for each task.
    struct TaskLists {
        std::vector<std::size_t> offsets{0};
        std::vector<TaskId> items;

        std::span<const TaskId> operator[](TaskId task) const {
            return {items.data() + offsets[task], items.data() + offsets[task + 1]};
        }
    };

    void add_tasks(const Plan& plan, const Step& step, Diagnostics& diagnostics);
    void gather_runs(const Plan& plan);
    void add_inputs(std::vector<TaskId> inputs);
    void find_readers();

    std::vector<Task> tasks_;
    std::vector<StepTasks> steps_;
    TaskLists inputs_;
    TaskLists readers_;
};

}  // namespace muxflow::host
