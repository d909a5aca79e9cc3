#include "io/text/encoding.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <iconv.h>

#include "base/error.hpp"
#include "base/interrupt.hpp"
#include "base/strings.hpp"
#include "io/arrays/matlab.hpp"

namespace muxflow::host {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xef\xbb\xbf";

/// Returns the name of a UTF-16 or UTF-32 encoding, or empty text for an 8-bit one.
std::string wide_encoding_of(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32";
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff")) return "UTF-16";
    const std::string_view start = bytes.substr(0, 400);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at < start.size(); ++at) zeros[at % 2] += start[at] == '\0' ? 1 : 0;
    if (4 * std::max(zeros[0], zeros[1]) <= start.size() ||
        20 * std::min(zeros[0], zeros[1]) > start.size())
        return "";
    return zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE";
}

Error not_text(std::string_view name) {
    return Error("{} is a binary file, not text; export the table as CSV", name);
}

void refuse_known_binary(std::string_view bytes, std::string_view name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 10> kinds{{
        {"PK\x03\x04",
         "a spreadsheet or another zip archive that this op does not read; 'muxflow init' finds "
         "the op for .xlsx and .npz, and any other must be saved as CSV or unpacked"},
        {"\x93NUMPY", "a NumPy array; load it with op = \"matrix\""},
        {"MATLAB ", "a MATLAB file; load it with op = \"matrix\""},
        {"\xd0\xcf\x11\xe0",
         "an old or encrypted Excel spreadsheet; save it as .xlsx without a password, or as CSV"},
        {"\x89MUXNET", "a muxflow snapshot; load it with op = \"snapshot\""},
        {"\x89HDF", "an HDF5 file; export the table as CSV"},
        {"PAR1\x15", "a Parquet file; export the table as CSV"},
        {"%PDF-", "a PDF document; save the table as CSV"},
        {"\xfd\x37zXZ", "compressed with xz; unpack it, or use gzip or zstd"},
        {"BZh91AY", "compressed with bzip2; unpack it, or use gzip or zstd"},
    }};
    for (const auto& [signature, kind] : kinds) {
        const bool may_be_a_label = signature == "MATLAB " && !is_matlab_file(bytes);
        if (bytes.starts_with(signature) && !may_be_a_label) throw Error("{} is {}", name, kind);
    }
}

using Converter = std::unique_ptr<void, decltype(&iconv_close)>;

Converter converter_from(const std::string& encoding) {
    iconv_t handle = iconv_open("UTF-8", encoding.c_str());
    return {reinterpret_cast<std::intptr_t>(handle) == -1 ? nullptr : handle, iconv_close};
}

Bytes convert_to_utf8(std::string_view bytes, std::string_view name, const std::string& encoding) {
    const Converter converter = converter_from(encoding);
    if (!converter)
        throw Error("this system cannot read {} text; save {} as UTF-8", encoding, name);
    std::string text;
    std::array<char, 1 << 16> piece{};
    char* in = const_cast<char*>(bytes.data());  // iconv only reads it.
    for (std::size_t left = bytes.size(); left > 0;) {
        throw_if_interrupted();
        char* out = piece.data();
        std::size_t room = piece.size();
        const bool failed =
            iconv(converter.get(), &in, &left, &out, &room) == static_cast<std::size_t>(-1) &&
            errno != E2BIG;
        text.append(piece.data(), out);
        if (failed)
            throw Error("{}:{}: this is not {} text; save the file as UTF-8, or set 'encoding'",
                        name, line_number(text, text.size()), encoding);
    }
    return Bytes(std::move(text));
}

/// Tells whether UTF-8 beyond ASCII stands anywhere. In a code page that is next to impossible.
bool has_utf8_letters(std::string_view bytes) {
    for (std::size_t at = 0; at + 1 < bytes.size(); ++at) {
        if (bytes[at] == '\xc3' && (bytes[at + 1] & 0xc0) == 0x80) return true;
    }
    return false;
}

}  // namespace

std::size_t line_number(std::string_view text, std::size_t offset) {
    std::size_t line = 1;
    for (std::size_t at = 0; at < offset; ++at) {
        if (text[at] == '\n' || (text[at] == '\r' && !text.substr(at + 1).starts_with('\n')))
            ++line;
    }
    return line;
}

void screen_text(std::string_view bytes, std::string_view name) {
    refuse_known_binary(bytes, name);
    const bool wide = !wide_encoding_of(bytes).empty();
    if (!wide && bytes.substr(0, 4096).find('\0') != std::string_view::npos) throw not_text(name);
    const std::size_t window = (wide ? 4 : 1) * longest_line + 1;
    for (std::size_t at = 0; bytes.size() - at >= window;) {
        const std::size_t last_break = bytes.substr(at, window).find_last_of("\r\n");
        if (last_break == std::string_view::npos) {
            throw Error(
                "{}{}: this line is longer than 1 MiB, the limit; check that the file has one row "
                "a line",
                name, wide ? "" : fmt::format(":{}", line_number(bytes, at)));
        }
        at += last_break + 1;
    }
}

bool encoding_is_known(const std::string& encoding) {
    return encoding == "auto" || (!encoding.empty() && converter_from(encoding));
}

Decoded decode_text(const Bytes& bytes, std::string_view name, std::string encoding) {
    const std::string_view raw = bytes.view();
    Decoded decoded{bytes, ""};
    if (encoding == "auto") encoding = wide_encoding_of(raw);
    const std::size_t invalid = encoding.empty() ? find_invalid_utf8(raw) : std::string_view::npos;
    if (invalid != std::string_view::npos) {
        if (raw.find('\0') != std::string_view::npos) throw not_text(name);
        const std::size_t line = line_number(raw, invalid);
        if (raw.starts_with(utf8_mark) || has_utf8_letters(raw))
            throw Error(
                "{}:{}: this line is not UTF-8, though other parts of the file are; save all of it "
                "as UTF-8, or set 'encoding'",
                name, line);
        encoding = "Windows-1252";
        decoded.warning = fmt::format(
            "{}:{} is not UTF-8, so the file was read as Windows-1252; if names look wrong, set "
            "'encoding'",
            name, line);
    }
    if (!encoding.empty()) decoded.text = convert_to_utf8(raw, name, encoding);
    std::string_view text = decoded.text.view();
    if (text.find('\0') != std::string_view::npos) throw not_text(name);
    while (text.starts_with(utf8_mark)) text.remove_prefix(utf8_mark.size());
    if (text.ends_with('\x1a')) text.remove_suffix(1);  // DOS ends a file so.
    decoded.text = decoded.text.part(text);
    return decoded;
}

}  // namespace muxflow::host
