// Declares what a front end asks of the engine.
#pragma once

#include <filesystem>
#include <optional>

#include "base/items.hpp"
#include "op/value.hpp"

namespace muxflow::host {

/// Each array task gets these resources, in Slurm's own notation. What is empty is left to the
/// cluster.
struct SlurmResources {
    std::string partition;
    std::string time;
    std::string memory;
    std::string cpus;
};

struct SlurmRequest {
    SlurmResources resources;
    std::size_t most_tasks = 32;
};

struct StudyRequest {
    std::filesystem::path pipeline{};
    Names overrides{};  ///< Each is KEY=VALUE.
    std::filesystem::path output_folder{};
    /// Input paths start here, or else at the pipeline's folder.
    std::optional<std::filesystem::path> input_folder{};
    std::optional<std::filesystem::path> cache_folder{};  ///< Without it, the cache is off.
    std::size_t threads = 1;
    bool dry_run = false;
    std::optional<SlurmRequest> slurm{};
    /// The outcome has the tables that the key `input` names as in an export, or without that key
    /// those of all metrics.
    std::optional<Value::Map> wanted_tables{};
    /// With the arguments of main, the process starts afresh after a plugin has crashed.
    char** process_arguments = nullptr;
};

}  // namespace muxflow::host
