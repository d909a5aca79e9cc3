#include "load/text/text_file.hpp"

#include "support/decompress.hpp"
#include "support/encoding.hpp"

namespace muxflow::host {

std::size_t TextFile::line_at(std::size_t offset) const {
    return line_number(text(), offset);
}

std::string TextFile::place(std::size_t offset) const {
    return fmt::format("{}:{}", name(), line_at(offset));
}

ParamSpec encoding_param() {
    return {.name = "encoding",
            .help = "Such as utf-8, utf-16, windows-1252 or any other that iconv knows.",
            .preset = {"auto"}};
}

void check_encoding(const StepCheck& check) {
    const std::string& encoding = check.params.text("encoding");
    if (!encoding_is_known(encoding))
        check.fault("encoding", fmt::format("unknown encoding '{}'; 'iconv -l' lists the names",
                                            printable(encoding)));
}

TextFile read_text(Context& context, const std::filesystem::path& path) {
    const InputFile stored = context.open(path);
    const auto screen = [&](std::string_view bytes) { screen_text(bytes, stored.name); };
    const Bytes unpacked = decompress(stored.bytes, stored.name, screen);
    screen(unpacked.view());
    const auto* encoding = context.params.find<std::string>("encoding");
    Decoded decoded = decode_text(unpacked, stored.name, encoding != nullptr ? *encoding : "auto");
    if (!decoded.warning.empty()) context.warn(decoded.warning);
    context.record(path, stored);
    stored.bytes.release(0, stored.bytes.view().size());
    return TextFile({stored.name, std::move(decoded.text)});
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
