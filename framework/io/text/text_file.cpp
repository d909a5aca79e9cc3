#include "io/text/text_file.hpp"

#include "io/decompress.hpp"
#include "io/text/encoding.hpp"

namespace muxflow::host {

std::size_t TextFile::line_at(std::size_t offset) const {
    return std::max(line_number(text(), offset), origin_.added_lines + 1) - origin_.added_lines;
}

std::string TextFile::place(std::size_t offset) const {
    return fmt::format("{}:{}", name(), line_at(offset));
}

DecodedFile decode_file(const InputFile& stored, const std::string& encoding) {
    const auto screen = [&](std::string_view bytes) { screen_text(bytes, stored.name); };
    const Bytes plain = decompress(stored.bytes, stored.name, screen);
    screen(plain.view());
    Decoded decoded = decode_text(plain, stored.name, encoding);
    return {TextFile({stored.name, std::move(decoded.text)}), std::move(decoded.warning)};
}

const char* TextError::what() const noexcept {
    try {
        if (message_.empty()) message_ = fmt::format("{}: {}", file_.place(offset_), problem_);
        return message_.c_str();
    } catch (...) {
        return problem_.c_str();
    }
}

void append_field(std::string_view field, std::string& out) {
    if (field.find_first_of("\t\r\n\"") == std::string_view::npos) {
        out += field;
        return;
    }
    out += '"';
    for (const char c : field) out.append(c == '"' ? 2 : 1, c);
    out += '"';
}

}  // namespace muxflow::host
