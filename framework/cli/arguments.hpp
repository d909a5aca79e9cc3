// The command line, parsed.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/strings.hpp"
#include "engine/request.hpp"

namespace muxflow::host {

struct Invocation {
    /// If not empty, the user asked for help or the version: print this and stop.
    std::string reply;
    std::string command;
    Names subjects;  ///< The pipeline, the op, the folder, or the data files.
    StudyRequest study;
    std::vector<std::filesystem::path> plugin_folders;
    double timeout = 0;

    bool json = false;
    bool markdown = false;

    std::size_t array_task = 0;  ///< The one that `work` is.
};

/// Throws UsageError.
Invocation parse_arguments(int count, char** arguments);

}  // namespace muxflow::host
