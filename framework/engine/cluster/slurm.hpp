// Wraps Slurm's own commands: sbatch, squeue and scancel.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "base/process/program.hpp"
#include "engine/request.hpp"

namespace muxflow::host {

class SlurmJob {
public:
    /// Submits an array whose tasks are numbered from 0. Throws with Slurm's words if it refuses.
    SlurmJob(const std::filesystem::path& script, const std::string& name, std::size_t tasks,
             const SlurmResources& resources);

    const std::string& id() const { return id_; }

    /// Asks for the tasks' states. Returns how many have not ended, or nothing if Slurm does not
    /// answer.
    std::optional<std::size_t> poll();
    /// Returns how a task ended, such as "TIMEOUT", or an empty string if Slurm forgot the task
    /// before it was seen to end.
    std::string end_of(std::size_t task) const {
        return ends_.contains(task) ? ends_.at(task) : "";
    }
    /// Returns whether Slurm agreed.
    bool cancel() const;

private:
    /// Runs a command about this job, on its cluster.
    ProgramOutcome ask(Names words) const;

    std::string id_;
    std::string cluster_;
    std::map<std::size_t, std::string> ends_;
};

}  // namespace muxflow::host
