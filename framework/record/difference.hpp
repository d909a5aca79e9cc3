// By how much two versions of a result file differ.
#pragma once

#include <filesystem>
#include <string>

namespace muxflow::host {

/// Tables are compared cell by cell, other text word by word, and the rest byte by byte.
std::string describe_difference(const std::filesystem::path& stored,
                                const std::filesystem::path& fresh);

}  // namespace muxflow::host
