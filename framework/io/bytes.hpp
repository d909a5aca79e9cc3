// Bytes are read-only, and keep their storage alive: a mapped file, or a string.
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
    Bytes part(std::string_view within) const { return {storage_, within, mapped_}; }

    /// Lets the pages of a mapped file in this range stop counting as the process's memory. They
    /// come back if they are read again.
    void release(std::size_t begin, std::size_t end) const;

private:
    Bytes(std::shared_ptr<const void> storage, std::string_view view, bool mapped)
        : storage_(std::move(storage)), view_(view), mapped_(mapped) {}

    std::shared_ptr<const void> storage_;
    std::string_view view_;
    bool mapped_ = false;
};

/// Hashes a file's bytes, and releases the pages of a mapped file as it goes.
std::string sha256(const Bytes& bytes);

struct InputFile {
    std::string name;  ///< Messages call the file by this name.
    Bytes bytes;
};

}  // namespace muxflow::host
