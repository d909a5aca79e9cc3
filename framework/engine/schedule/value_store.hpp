// Holds what finished tasks gave until their readers take it. A value is freed with its last
// reader. Tables that will be stacked over many runs wait on disk.
#pragma once

#include <mutex>
#include <unordered_map>
#include <vector>

#include "engine/cache/execution_plan.hpp"
#include "io/spill_file.hpp"

namespace muxflow::host {

struct TaskInputs {
    std::vector<Input> inputs;
    /// This is the reader's share of the seconds that it would take to get the inputs again.
    double recompute_seconds = 0;
};

/// Any thread may use the store.
class ValueStore {
public:
    /// A watcher sees each value that is computed or fetched.
    using Watcher = std::function<void(TaskId, const Result&)>;

    ValueStore(const ExecutionPlan& execution, const std::filesystem::path& spill_folder,
               Watcher watcher);

    void keep(TaskId task, Result result, double recompute_seconds);
    /// Call it once for each task that runs, after its inputs have ended.
    TaskInputs take(TaskId reader, const Step& step);
    /// Returns how many of a step's values are in memory.
    std::size_t held(std::size_t step) const;

private:
    struct Held {
        Result result;
        double recompute_seconds_per_reader;
        std::size_t readers;
    };
    struct StepValues {
        bool network_is_read = false;
        Names tables_read;
        Names tables_stacked;
        /// Each task has one extent for each stacked table.
        std::vector<SpillFile::Extent> spilled;
        std::size_t held = 0;
    };

    bool reads_from_disk(TaskId reader, TaskId source) const;
    /// Tells whether a reader that gathers runs takes this task's network.
    bool is_drawn_by(TaskId reader, TaskId source) const;
    std::size_t spill_slot(TaskId task, const std::string& table) const;
    void spill(TaskId task, const Result& result);
    SweepTable sweep_table_of(TaskId reader, const Input& input, SweepAxes axes) const;

    const ExecutionPlan& execution_;
    const Plan& plan_;
    Watcher watcher_;
    SpillFile file_;
    mutable std::mutex mutex_;
    std::vector<StepValues> steps_;
    std::unordered_map<TaskId, Held> held_;
    /// Drawn networks stay to the end, and must not hold up their step's other runs.
    std::unordered_map<TaskId, Network> drawn_;
};

}  // namespace muxflow::host
