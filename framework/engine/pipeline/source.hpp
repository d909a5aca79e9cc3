// Reads the text of a pipeline file, and shows diagnostics against it.
#pragma once

#include <filesystem>
#include <string>

#include "op/params.hpp"

namespace muxflow::host {

struct Source {
    std::filesystem::path path;
    std::string text;  ///< The text is UTF-8, however the file was saved.
    std::string warning{};
};

/// Throws UsageError if the file cannot be read or is larger than 1 MiB.
Source read_source(const std::filesystem::path& path);

/// This error carries all diagnostics of a pipeline. Its message shows each with its line, in the
/// order of the file.
class PipelineError : public UsageError {
public:
    PipelineError(const Source& source, Diagnostics diagnostics);
};

}  // namespace muxflow::host
