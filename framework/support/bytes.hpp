// Read-only bytes that keep their storage alive: a mapped file, or a string.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace muxflow::host {

class Bytes {
public:
    explicit Bytes(std::string text);

    /// Maps a regular file; reads a pipe, up to `most_piped` bytes and one more.
    static Bytes of_file(const std::filesystem::path& path,
                         std::size_t most_piped = std::string::npos);

    std::string_view view() const { return view_; }
    /// `within` is a part of view().
    Bytes part(std::string_view within) const { return {storage_, within}; }

private:
    Bytes(std::shared_ptr<const void> storage, std::string_view view)
        : storage_(std::move(storage)), view_(view) {}

    std::shared_ptr<const void> storage_;
    std::string_view view_;
};

}  // namespace muxflow::host
