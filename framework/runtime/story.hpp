// The record of a run, retold for its readers.
#pragma once

#include "op/story.hpp"
#include "runtime/record.hpp"

namespace muxflow::host {

/// Of the runs that a task gathers. All tasks but those of exports must have ended.
Story tell_story(const RunRecord& record, TaskId listener);

/// A step's first few errors and distinct warnings, each with the name of its task.
struct StepMessages {
    Names errors;
    Names warnings;
};
StepMessages messages_of(const RunRecord& record, std::span<const TaskId> tasks);

}  // namespace muxflow::host
