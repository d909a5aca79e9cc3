// A file of the output folder appears whole or not at all.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "base/hash/digest.hpp"
#include "base/hash/sha256.hpp"
#include "io/draft_file.hpp"

namespace muxflow::host {

/// A record describes a file that was read or written.
struct FileRecord {
    std::string path;
    std::uint64_t bytes = 0;
    std::string sha256;
    Digest digest{};  ///< The cache knows a file that was read by this digest.
};

/// Until commit(), an earlier file of the same name stays as it is.
class OutputFile {
public:
    /// Makes the folders on the way. Throws if a symbolic link would lead out of `folder`.
    OutputFile(const std::filesystem::path& folder, const std::filesystem::path& name);

    void write(std::string_view bytes);
    /// This is for formats that go back to complete a header. `offset` is at most size().
    void write_at(std::uint64_t offset, std::string_view bytes);
    std::uint64_t size() const { return record_.bytes; }
    FileRecord commit();

private:
    [[noreturn]] void fail(const std::system_error& error) const;

    std::filesystem::path target_;
    std::optional<DraftFile> draft_;
    Sha256 hash_;
    bool hash_is_stale_ = false;
    FileRecord record_;
};

/// Tells whether `path` is `folder` or lies below it, going by their text alone.
bool lies_within(const std::filesystem::path& path, const std::filesystem::path& folder);

}  // namespace muxflow::host
