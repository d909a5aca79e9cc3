// Turns the record of a run into the RunView and the messages that its readers get.
#pragma once

#include "engine/schedule/run_record.hpp"
#include "op/run_view.hpp"

namespace muxflow::host {

/// Returns the view of the runs that a task gathers. All tasks but those of exports must have
/// ended.
RunView view_of_run(const RunRecord& record, TaskId viewer);

/// Holds a step's first few errors and distinct warnings, each with the name of its task.
struct StepMessages {
    Names errors;
    Names warnings;
};
StepMessages messages_of(const RunRecord& record, std::span<const TaskId> tasks);

}  // namespace muxflow::host
