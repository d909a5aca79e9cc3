// Parses the command line.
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
    /// This is the help or the version, if the user asked for it. The command prints it and stops.
    std::string reply;
    std::string command;
    Names subjects;  ///< These name the pipeline, the op, the folder or the data files.
    StudyRequest study;
    std::vector<std::filesystem::path> plugin_folders;
    double timeout = 0;

    bool json = false;
    bool markdown = false;

    std::size_t array_task = 0;  ///< `work` does the array task with this number.
};

/// Throws UsageError if the command line is wrong.
Invocation parse_arguments(int count, char** arguments);

}  // namespace muxflow::host
