#include "io/text/row_reader.hpp"

#include <algorithm>
#include <bit>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "base/numbers.hpp"

namespace muxflow::host {
namespace {

bool ends_line(char c) {
    return c == '\n' || c == '\r';
}

/// "# note" and "## note" are comments; "#tag" is a name.
bool starts_comment(const char* at, const char* end, std::string_view marker) {
    if (!marker.empty()) {
        const std::string_view line(at, end);
        if (!line.starts_with(marker)) return false;
        // In "--a,b,work" the marker starts a name.
        const std::size_t word_end = line.find_first_of(", \t\r\n");
        return marker != "--" || word_end == std::string_view::npos || line[word_end] != ',' ||
               line.find_first_not_of('-') == word_end;
    }
    return at != end && *at == '#' &&
           (at + 1 == end || at[1] == ' ' || at[1] == '#' || ends_line(at[1]));
}

}  // namespace

RowReader::RowReader(const TextFile& file, Dialect dialect, std::size_t begin)
    : file_(&file), dialect_(dialect), position_(begin) {
    for (const char c : {'\n', '\r', dialect.delimiter})
        ends_field_[static_cast<unsigned char>(c)] = true;
    if (dialect.delimiter == ' ') ends_field_['\t'] = true;
}

bool RowReader::next(std::size_t limit) {
    const std::string_view text = file_->text();
    while (position_ < std::min(limit, text.size())) {
        row_start_ = position_;
        end_ = text.data() + std::min(text.size(), position_ + longest_row + 1);
        fields_.clear();
        if (!quoted_.empty()) {
            quoted_.clear();
            unescaped_.clear();
        }
        if (read_tidy_row()) return true;
        const char* at = skip_blanks(text.data() + position_);
        const bool comment = starts_comment(at, end_, dialect_.comment);
        comments_ += comment ? 1 : 0;
        at = comment ? std::find_if(at, end_, ends_line) : read_fields(at);
        position_ = static_cast<std::size_t>(at - text.data());
        if (position_ - row_start_ > longest_row)
            throw error(
                "this line is longer than 1 MiB, the limit; check that the file has one row a "
                "line");
        position_ =
            std::min(text.size(), position_ + (text.substr(position_).starts_with("\r\n") ? 2 : 1));
        if (!std::ranges::all_of(fields_, &std::string_view::empty)) return true;
    }
    return false;
}

/// Most rows are printable ASCII between single delimiters, with no quote, comment or empty field.
/// Their borders are found 32 bytes at a time. Any other row is left untouched.
bool RowReader::read_tidy_row() {
#ifdef __SSE2__
    constexpr std::ptrdiff_t stride = 32;
    const char* const row = file_->text().data() + position_;
    if (*row == '#' || (!dialect_.comment.empty() && *row == dialect_.comment.front()))
        return false;
    const char* field = row;
    for (const char* at = row; end_ - at > stride; at += stride) {
        const auto borders_in = [&](const char* half) {
            const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(half));
            // Bytes beyond ASCII are negative.
            return static_cast<std::uint32_t>(
                _mm_movemask_epi8(_mm_cmplt_epi8(bytes, _mm_set1_epi8('!')) |
                                  _mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')) |
                                  _mm_cmpeq_epi8(bytes, _mm_set1_epi8(dialect_.delimiter))));
        };
        for (auto borders = borders_in(at) | borders_in(at + 16) << 16; borders != 0;
             borders &= borders - 1) {
            const char* border = at + std::countr_zero(borders);
            if (border == field || !ends_field(*border)) {
                fields_.clear();
                return false;
            }
            fields_.emplace_back(field, border - field);
            field = border + 1;
            if (!ends_line(*border)) continue;
            position_ += field - row + (*border == '\r' && *field == '\n' ? 1 : 0);
            return true;
        }
    }
    fields_.clear();
#endif
    return false;
}

std::string_view RowReader::line() const {
    const std::string_view whole = file_->text().substr(row_start_, position_ - row_start_);
    return whole.substr(0, whole.find_last_not_of("\r\n") + 1);
}

std::size_t RowReader::filled_width() const {
    std::size_t width = size();
    while (fields_[width - 1].empty()) --width;
    return width;
}

const char* RowReader::skip_blanks(const char* at) const {
    while (at != end_ && blank(*at)) ++at;
    return at;
}

const char* RowReader::read_fields(const char* at) {
    while (true) {
        at = at != end_ && *at == '"' ? read_quoted(at) : read_plain(at);
        if (dialect_.delimiter == ' ') at = skip_blanks(at);
        if (at == end_ || ends_line(*at)) return at;
        if (dialect_.delimiter != ' ') at = skip_blanks(at + 1);
    }
}

const char* RowReader::read_plain(const char* at) {
    const char* first = at;
    while (at != end_ && !ends_field(*at)) ++at;
    const std::string_view field(first, at);
    // Only spaces and bytes beyond ASCII, which are negative here, can need trimming.
    const bool tidy = field.empty() || (static_cast<signed char>(field.front()) > ' ' &&
                                        static_cast<signed char>(field.back()) > ' ');
    fields_.push_back(tidy ? field : trim(field));
    return at;
}

const char* RowReader::read_quoted(const char* opening) {
    const bool spaced = dialect_.delimiter == ' ';
    const char* end = spaced ? std::find_if(opening, end_, ends_line) : end_;
    const char* closing = std::find(opening + 1, end, '"');
    bool escapes = false;
    for (; end - closing > 1 && closing[1] == '"'; closing = std::find(closing + 2, end, '"'))
        escapes = true;
    const char* after = closing == end ? end : closing + 1;
    if (!spaced) after = skip_blanks(after);
    if (closing == end || (after != end && !ends_field(*after))) {
        // These quotes are part of the text, as in "Rocky" Balboa.
        if (spaced || (closing != end &&
                       std::none_of(opening, closing, [&](char c) { return ends_field(c); })))
            return read_plain(opening);
        throw error(
            "a quote opens a field and does not close it; close it, and write a quote within a "
            "field twice");
    }
    std::string_view field(opening + 1, static_cast<std::size_t>(closing - opening - 1));
    if (escapes) {
        std::string& plain = unescaped_.emplace_back();
        for (std::size_t i = 0; i < field.size(); i += field[i] == '"' ? 2 : 1) plain += field[i];
        field = plain;
    }
    quoted_.push_back(fields_.size());
    fields_.push_back(field);
    return after;
}

void RowReader::check_other_field_count(std::size_t count) const {
    if (size() < count)
        throw error("found {}, expected {}; complete the row or remove it",
                    counted(size(), "field"), count);
    if (!std::ranges::all_of(fields().subspan(count), &std::string_view::empty)) {
        throw error(
            "found {} fields, expected {}; all rows need the same fields, and a name that holds "
            "the delimiter needs quotes",
            size(), count);
    }
}

}  // namespace muxflow::host
