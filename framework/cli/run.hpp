// `muxflow run`, and what the other commands that run steps share with it.
#pragma once

#include "cli/arguments.hpp"
#include "cli/console.hpp"
#include "runtime/scheduler.hpp"

namespace muxflow::host {

ExitCode run_command(const Plan& plan, const Invocation& invocation, const Catalogue& catalogue,
                     Console& console);

/// Ctrl-C and SIGTERM become a request to stop.
void handle_signals();

Agenda make_agenda(const Plan& plan, AgendaOptions options, std::size_t threads);

/// Shows progress, warnings and errors meanwhile. A library call cannot be asked to stop: if one
/// outlasts Ctrl-C, the process ends with what `leave` returns.
RunRecord carry_out(const Agenda& agenda, RunOptions options, Console& console,
                    const std::function<ExitCode(const RunRecord&)>& leave);

}  // namespace muxflow::host
