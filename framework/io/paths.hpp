// These functions handle paths as users write them.
#pragma once

#include <filesystem>
#include <string>

#include "base/strings.hpp"

namespace muxflow::host {

/// Returns the files that a pattern with *, ? or [ ] matches, as paths from `folder`, with layer2
/// before layer10. A name without those characters, or of a file that exists, stands for itself.
Names expand_pattern(const std::filesystem::path& folder, const std::string& pattern);

/// "Scores.TSV" gives ".tsv".
std::string lowercase_extension(const std::filesystem::path& path);

/// "edges.csv.gz" gives "edges.csv".
std::filesystem::path without_compression(const std::filesystem::path& path);

}  // namespace muxflow::host
