// The command line, parsed.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "support/text.hpp"

namespace muxflow::host {

struct Invocation {
    /// If not empty, the user asked for help or the version: print this and stop.
    std::string reply;
    std::string command;
    Names subjects;  ///< The pipeline, the op, or the data files.
    std::optional<std::filesystem::path> output_folder;
    std::optional<std::size_t> threads;
    Names overrides;
    std::vector<std::filesystem::path> plugin_folders;
    bool json = false;
    bool markdown = false;
};

/// `words` come without the program's name. Throws UsageError.
Invocation parse_arguments(const Names& words);

}  // namespace muxflow::host
