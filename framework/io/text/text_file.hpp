// A TextFile is an input file as UTF-8 text, and a TextError names a line of it.
#pragma once

#include <cstddef>
#include <exception>
#include <string>
#include <string_view>

#include "base/error.hpp"
#include "base/strings.hpp"
#include "io/bytes.hpp"

namespace muxflow::host {

/// This describes text that was made from another form, such as the sheet of a workbook.
struct TextOrigin {
    bool delimited_by_tabs = false;
    std::size_t added_lines = 0;  ///< These lines at the top are not in the user's file.
    std::string sheet{};
};

/// Copies share the text.
class TextFile {
public:
    /// `utf8` is decoded already.
    explicit TextFile(InputFile utf8, TextOrigin origin = {})
        : file_(std::move(utf8)), origin_(std::move(origin)) {}

    const std::string& name() const { return file_.name; }
    const TextOrigin& origin() const { return origin_; }
    const Bytes& bytes() const { return file_.bytes; }
    std::string_view text() const { return file_.bytes.view(); }

    /// Counts from the start of the file, so it is for messages only.
    std::size_t line_at(std::size_t offset) const;
    /// Returns text such as "edges.csv:12".
    std::string place(std::size_t offset) const;

private:
    InputFile file_;
    TextOrigin origin_;
};

/// Appends a field for text that is delimited by tabs, in quotes if it needs them.
void append_field(std::string_view field, std::string& out);

struct DecodedFile {
    TextFile file;
    std::string warning;  ///< This is set if the encoding was a guess.
};

/// Unpacks and decodes a file. `encoding` is as for decode_text.
DecodedFile decode_file(const InputFile& stored, const std::string& encoding = "auto");

/// The error finds its line only when it is shown: parsing in chunks makes many that never are.
class TextError : public std::exception {
public:
    template <class... Args>
    TextError(TextFile file, std::size_t offset, fmt::format_string<Args...> format, Args&&... args)
        : file_(std::move(file)),
          offset_(offset),
          problem_(fmt::format(format, std::forward<Args>(args)...)) {}

    const char* what() const noexcept override;

private:
    TextFile file_;
    std::size_t offset_;
    std::string problem_;
    mutable std::string message_;
};

}  // namespace muxflow::host
