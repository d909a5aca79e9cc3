// These functions turn a file's bytes into UTF-8 text.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/bytes.hpp"

namespace muxflow::host {

inline constexpr std::size_t longest_line = std::size_t{1} << 20;

/// Throws if the start of a file is not text in any encoding, or a line is longer than the limit.
/// It reads only a few bytes of each megabyte.
void screen_text(std::string_view bytes, std::string_view name);

bool encoding_is_known(const std::string& encoding);

struct Decoded {
    Bytes text;           ///< The text has no byte-order mark.
    std::string warning;  ///< This is set if the encoding was a guess.
};

/// `encoding` is a name that iconv knows, or "auto": what a mark says; else UTF-16 if it looks so;
/// else UTF-8 if it is valid; else Windows-1252.
Decoded decode_text(const Bytes& bytes, std::string_view name, std::string encoding = "auto");

/// Returns the line's number, counted from 1. Lines end in LF, CRLF or CR.
std::size_t line_number(std::string_view text, std::size_t offset);

}  // namespace muxflow::host
