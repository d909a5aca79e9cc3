// All text formats share this tokenizer, which gives rows of fields.
#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"

namespace muxflow::host {

struct Dialect {
    /// A space stands for any run of spaces and tabs.
    char delimiter = ',';
    /// This marker starts a comment in a format that has its own rule.
    std::string_view comment{};
};

/// Lines end in LF, CRLF or CR. Fields are trimmed, and may be quoted as in RFC 4180; between
/// spaces, only within one line. Blank rows and comments (a # and then no word) are passed over.
class RowReader {
public:
    static constexpr std::size_t longest_row = longest_line;

    /// `file` must outlive the reader. `begin` is the start of a line.
    RowReader(const TextFile& file, Dialect dialect, std::size_t begin = 0);

    /// Reads the next row, if one starts before `limit`.
    bool next(std::size_t limit = std::string_view::npos);

    /// The fields are valid until the next row is read.
    std::span<const std::string_view> fields() const { return fields_; }
    std::string_view operator[](std::size_t field) const { return fields_[field]; }
    std::size_t size() const { return fields_.size(); }
    /// Returns the number of fields without the empty fields that spreadsheets add at the end.
    std::size_t filled_width() const;
    /// Counts the comment lines passed over so far.
    std::size_t comments() const { return comments_; }
    Names names() const { return {fields_.begin(), fields_.end()}; }
    bool was_quoted(std::size_t field) const { return contains(quoted_, field); }

    /// Returns the row as it stands in the file, without the end of its line.
    std::string_view line() const;
    std::size_t row_start() const { return row_start_; }
    /// Returns the offset where the next row is looked for.
    std::size_t position() const { return position_; }

    /// Returns an error at this row.
    template <class... Args>
    TextError error(fmt::format_string<Args...> format, Args&&... args) const {
        return {*file_, row_start_, format, std::forward<Args>(args)...};
    }

    /// Throws unless the row has `count` fields. Empty ones after those do not matter.
    void expect_fields(std::size_t count) const {
        if (size() != count) check_other_field_count(count);
    }

private:
    bool blank(char c) const { return c == ' ' || (c == '\t' && dialect_.delimiter != '\t'); }
    bool ends_field(char c) const { return ends_field_[static_cast<unsigned char>(c)]; }
    bool read_tidy_row();
    const char* skip_blanks(const char* at) const;
    const char* read_fields(const char* at);
    const char* read_plain(const char* at);
    const char* read_quoted(const char* opening);
    void check_other_field_count(std::size_t count) const;

    const TextFile* file_;
    Dialect dialect_;
    std::array<bool, 256> ends_field_{};
    std::size_t position_;
    std::size_t row_start_ = 0;
    std::size_t comments_ = 0;
    const char* end_ = nullptr;  ///< The text, or the longest row allowed, ends here.
    std::vector<std::string_view> fields_;
    std::vector<std::size_t> quoted_;
    std::deque<std::string> unescaped_;
};

}  // namespace muxflow::host
