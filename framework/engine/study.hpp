// The engine's entry points. The command and the Python package both run a study through run_study.
#pragma once

#include "engine/observer.hpp"
#include "engine/pipeline/plan.hpp"
#include "engine/request.hpp"

namespace muxflow::host {

/// Returns the built-in ops, and those of the plugins in these folders and the usual ones.
Catalogue open_catalogue(const std::vector<std::filesystem::path>& folders);

/// Hashes the code now, for a process that may outlive the files from which it was loaded.
void pin_code_versions(const Catalogue& catalogue);

/// Reads and checks the pipeline. Throws PipelineError with all its faults.
Plan read_plan(const StudyRequest& request, const Catalogue& catalogue, StudyObserver& observer);

/// Plans the study, runs what the cache lacks, and writes its record. A step that fails stops only
/// what depends on it, and shows in the outcome.
StudyOutcome run_study(const StudyRequest& request, const Catalogue& catalogue,
                       StudyObserver& observer);

/// Runs the study in `request.output_folder` again. The status is ok if it is reproduced.
StudyOutcome verify_study(const StudyRequest& request, const Catalogue& catalogue,
                          StudyObserver& observer);

/// Does one task of the Slurm job whose files are in `job_folder`.
StudyOutcome run_array_task(const std::filesystem::path& job_folder, std::size_t array_task,
                            const StudyRequest& request, const Catalogue& catalogue,
                            StudyObserver& observer);

}  // namespace muxflow::host
