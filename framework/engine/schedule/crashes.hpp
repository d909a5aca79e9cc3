// After a plugin has crashed, the command starts afresh and goes on without that task. The cache
// brings back what was finished; without one, it is computed again.
#pragma once

#include "engine/cache/execution_plan.hpp"

namespace muxflow::host {

/// `arguments` are those of main. Input from a pipe cannot be read again, so then a crash is the
/// end.
void survive_crashes(const Plan& plan, char** arguments);

/// Refuses the tasks that crashed before. After three in one step, its other runs are given up.
void avoid_earlier_crashes(const Plan& plan, ExecutionOptions& options);

}  // namespace muxflow::host
