// `--executor slurm`: the missing part of a study as a job array, and the array tasks' own side.
#pragma once

#include "cli/run.hpp"

namespace muxflow::host {

/// Submits what the cache lacks, and waits. The options that come back gather the results, and fail
/// what an array task has left undone.
AgendaOptions compute_on_slurm(const Agenda& agenda, const Invocation& invocation,
                               const Catalogue& catalogue, Console& console);

std::string explain_submission(const Agenda& agenda, const Invocation& invocation);

/// `muxflow work`, which only the job's script calls.
ExitCode work_command(const Invocation& invocation, const Catalogue& catalogue, Console& console);

}  // namespace muxflow::host
