// Carries out a plan, and tells an observer how it goes.
#pragma once

#include "engine/schedule/scheduler.hpp"

namespace muxflow::host {

/// Decides what must run. Tasks in which a plugin has crashed before are refused.
ExecutionPlan plan_execution(const Plan& plan, ExecutionOptions options, std::size_t threads);

using Conclude = std::function<StudyOutcome(const RunRecord&)>;

/// Returns when every task has ended. `if_stuck` is for StudyObserver::stuck.
RunRecord execute(const ExecutionPlan& execution, RunOptions options, StudyObserver& observer,
                  const Conclude& if_stuck);

}  // namespace muxflow::host
