// Measures by how much two versions of a result file differ.
#pragma once

#include <filesystem>
#include <string>

namespace muxflow::host {

/// Tables are compared cell by cell, other text word by word, and the rest byte by byte.
std::string describe_difference(const std::filesystem::path& stored,
                                const std::filesystem::path& fresh);

/// Tells whether both files are ZIP archives with the same members, however they are packed.
bool are_equal_archives(const std::filesystem::path& stored, const std::filesystem::path& fresh);

}  // namespace muxflow::host
