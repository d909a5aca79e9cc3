// A file of the output folder. It appears whole or not at all.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "support/digest.hpp"
#include "support/draft_file.hpp"
#include "support/sha256.hpp"

namespace muxflow::host {

/// A file that was read or written.
struct FileRecord {
    std::string path;
    std::uint64_t bytes = 0;
    std::string sha256;
    Digest digest{};  ///< Of a file that was read: what the cache knows it by.
};

/// Until commit(), an earlier file of the same name stays as it is.
class OutputFile {
public:
    /// Makes the folders on the way. Throws if a symbolic link would lead out of `folder`.
    OutputFile(const std::filesystem::path& folder, const std::filesystem::path& name);

    void write(std::string_view bytes);
    FileRecord commit();

private:
    [[noreturn]] void fail(const std::system_error& error) const;

    std::filesystem::path target_;
    std::optional<DraftFile> draft_;
    Sha256 hash_;
    FileRecord record_;
};

/// Whether `path` is `folder` or lies below it, going by their text alone.
bool lies_within(const std::filesystem::path& path, const std::filesystem::path& folder);

}  // namespace muxflow::host
