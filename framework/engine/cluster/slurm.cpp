#include "engine/cluster/slurm.hpp"

#include <sstream>
#include <unistd.h>

#include "base/error.hpp"
#include "base/numbers.hpp"

namespace muxflow::host {
namespace {

bool is_final_state(std::string_view state) {
    constexpr std::array<std::string_view, 11> final_states{
        "BOOT_FAIL",     "CANCELLED", "COMPLETED", "DEADLINE",     "FAILED", "NODE_FAIL",
        "OUT_OF_MEMORY", "PREEMPTED", "REVOKED",   "SPECIAL_EXIT", "TIMEOUT"};
    return contains(final_states, state);
}

ProgramOutcome run_slurm(const Names& words) try {
    return run_program(words);
} catch (const Error& error) {
    throw Error("{}; --executor slurm needs a machine from which jobs can be submitted",
                error.what());
}

}  // namespace

SlurmJob::SlurmJob(const std::filesystem::path& script, const std::string& name, std::size_t tasks,
                   const SlurmResources& resources) {
    // The script redirects its own output: in Slurm's file names, % and \ have meanings.
    Names words{"sbatch",    "--parsable",         "--output=/dev/null",
                "--chdir=/", "--job-name=" + name, fmt::format("--array=0-{}", tasks - 1)};
    for (const auto& [option, value] : {std::pair{"--partition=", resources.partition},
                                        {"--time=", resources.time},
                                        {"--mem=", resources.memory},
                                        {"--cpus-per-task=", resources.cpus}}) {
        if (!value.empty()) words.push_back(option + value);
    }
    words.push_back(script.string());
    const ProgramOutcome outcome = run_slurm(words);
    Names lines;
    std::istringstream text(outcome.output);
    for (std::string line; std::getline(text, line); lines.push_back(line)) {
        const std::size_t end = std::min(line.find(';'), line.size());
        if (!parse_integer(line.substr(0, end))) continue;
        id_ = line.substr(0, end);
        cluster_ = line.substr(std::min(end + 1, line.size()));
    }
    if (!outcome.succeeded || id_.empty())
        throw Error(
            "Slurm refused the job ({}); check --partition, --time, --memory, --cpus and --tasks",
            join(lines, "; "));
}

ProgramOutcome SlurmJob::ask(Names words) const {
    if (!cluster_.empty()) words.push_back("--clusters=" + cluster_);
    // A user's own filters would hide the job.
    Names command{"env"};
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string variable = *entry;
        if (variable.starts_with("SQUEUE_") || variable.starts_with("SCANCEL_"))
            command.push_back("--unset=" + variable.substr(0, variable.find('=')));
    }
    command.insert(command.end(), words.begin(), words.end());
    return run_slurm(command);
}

std::optional<std::size_t> SlurmJob::poll() {
    const ProgramOutcome outcome = ask({"squeue", "--noheader", "--all", "--array", "--states=all",
                                        "--format=task %T %K", "--jobs=" + id_});
    if (!outcome.succeeded) {
        const bool forgotten = outcome.output.find("Invalid job id") != std::string::npos;
        return forgotten ? std::optional<std::size_t>(0) : std::nullopt;
    }
    std::size_t unfinished = 0;
    std::istringstream text(outcome.output);
    for (std::string word, state, index; text >> word;) {
        if (word != "task" || !(text >> state >> index)) continue;
        if (!is_final_state(state)) {
            ++unfinished;
        } else if (const auto task = parse_integer(index)) {
            ends_[static_cast<std::size_t>(*task)] = state;
        }
    }
    return unfinished;
}

bool SlurmJob::cancel() const {
    return ask({"scancel", id_}).succeeded;
}

}  // namespace muxflow::host
