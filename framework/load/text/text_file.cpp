#include "load/text/text_file.hpp"

namespace muxflow::host {

TextFile::TextFile(InputFile file) : file_(std::move(file)), text_(file_.bytes.view()) {
    if (text_.starts_with("\x1f\x8b") || text_.starts_with("\x28\xb5\x2f\xfd"))
        throw Error("{} is compressed; unpack it first", name());
    if (text_.starts_with("\xff\xfe") || text_.starts_with("\xfe\xff"))
        throw Error("{} is UTF-16 text; save it as UTF-8", name());
    if (text_.find('\0') != std::string_view::npos)
        throw Error("{} is not a text file; save it as CSV", name());
    if (text_.starts_with("\xef\xbb\xbf")) text_.remove_prefix(3);
    if (const std::size_t offset = find_invalid_utf8(text_); offset != std::string_view::npos) {
        throw Error("{}: this line is not UTF-8 text; save the file as UTF-8", place(offset));
    }
}

std::size_t TextFile::line_at(std::size_t offset) const {
    std::size_t line = 1;
    for (std::size_t at = 0; at < offset; ++at) {
        if (text_[at] == '\n' || (text_[at] == '\r' && !text_.substr(at + 1).starts_with('\n')))
            ++line;
    }
    return line;
}

std::string TextFile::place(std::size_t offset) const {
    return fmt::format("{}:{}", name(), line_at(offset));
}

const char* TextError::what() const noexcept {
    try {
        if (message_.empty()) message_ = fmt::format("{}: {}", file_.place(offset_), problem_);
        return message_.c_str();
    } catch (...) {
        return problem_.c_str();
    }
}

}  // namespace muxflow::host
