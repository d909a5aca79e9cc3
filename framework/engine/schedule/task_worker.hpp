// Carries out one task: from the cache, or by running its op and storing what it gave.
#pragma once

#include <span>

#include "engine/schedule/run_record.hpp"
#include "engine/schedule/value_store.hpp"

namespace muxflow::host {

inline constexpr std::string_view damaged_entry_note =
    "its entry in the cache was damaged, so it was computed again";

struct TaskOutcome {
    TaskRecord record;
    std::string preview;
    std::string cache_trouble;  ///< This says why the result could not be stored.
};

class TaskWorker {
public:
    /// `records` are final for all of the task's inputs.
    TaskWorker(const ExecutionPlan& execution, TaskId task, std::span<const TaskRecord> records,
               ValueStore& values, Context& context);

    /// Never throws. The task's value goes into the store.
    TaskOutcome work();

private:
    void record_files_read();
    bool answer_from_cache(bool and_result);
    void skip_for(TaskId input);
    void refuse();
    /// Returns false if an input is missing.
    bool inputs_are_there();
    void run();
    Result run_op_watched();
    bool worth_storing(const Result& result, double seconds, double recompute_seconds) const;
    /// Returns whether the result itself is in the cache now.
    bool store(const Result& result, bool with_result);

    const ExecutionPlan& execution_;
    const Plan& plan_;
    TaskId task_;
    std::span<const TaskRecord> records_;
    ValueStore& values_;
    Context& context_;
    TaskOutcome outcome_;
    std::vector<FileRecord> read_earlier_;
    std::string error_;
};

}  // namespace muxflow::host
