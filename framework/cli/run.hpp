// `muxflow run`, from a checked plan to the exit code.
#pragma once

#include "cli/console.hpp"
#include "runtime/scheduler.hpp"

namespace muxflow::host {

enum ExitCode : int { exit_ok = 0, exit_failed = 1, exit_usage = 2, exit_interrupted = 130 };

ExitCode run_plan(const Plan& plan, const Catalogue& catalogue, RunOptions options,
                  Console& console);

}  // namespace muxflow::host
