// The command line, parsed.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "cluster/slurm.hpp"
#include "support/text.hpp"

namespace muxflow::host {

struct Invocation {
    /// If not empty, the user asked for help or the version: print this and stop.
    std::string reply;
    std::string command;
    Names subjects;  ///< The pipeline, the op, the folder, or the data files.
    std::filesystem::path output_folder;
    std::optional<std::filesystem::path> input_folder;
    std::optional<std::filesystem::path> cache_folder;  ///< None if the cache is off.
    std::size_t threads = 1;
    Names overrides;
    std::vector<std::filesystem::path> plugin_folders;
    double timeout = 0;
    char** process_arguments = nullptr;  ///< As main got them.
    bool dry_run = false;
    bool json = false;
    bool markdown = false;

    bool on_slurm = false;
    SlurmResources resources;
    std::size_t array_tasks = 0;  ///< At most.
    std::size_t array_task = 0;   ///< The one that `work` is.
};

/// Throws UsageError.
Invocation parse_arguments(int count, char** arguments);

}  // namespace muxflow::host
