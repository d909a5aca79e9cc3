#include "base/unicode.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <utf8proc.h>

#include <fmt/format.h>

namespace muxflow::host {
namespace {

const utf8proc_uint8_t* unsigned_bytes(std::string_view text) {
    return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

std::string compatibility_form(std::string_view text) {
    if (std::ranges::all_of(text, [](unsigned char c) { return c < 0x7f; }))
        return std::string(text);
    utf8proc_uint8_t* mapped = nullptr;
    const auto options = static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPAT |
                                                        UTF8PROC_COMPOSE | UTF8PROC_IGNORE);
    const utf8proc_ssize_t size =
        utf8proc_map(unsigned_bytes(text), std::ssize(text), &mapped, options);
    const std::unique_ptr<void, void (*)(void*)> owner(mapped, std::free);
    return size < 0 ? std::string(text) : std::string(reinterpret_cast<const char*>(mapped), size);
}

}  // namespace

std::string visible_form(std::string_view text) {
    std::string form;
    for (const char c : compatibility_form(text)) {
        const bool blank = static_cast<unsigned char>(c) <= ' ';
        if (!blank || (!form.empty() && form.back() != ' ')) form += blank ? ' ' : c;
    }
    if (form.ends_with(' ')) form.pop_back();
    return form;
}

std::string with_code_points(std::string_view text) {
    std::string shown;
    for (utf8proc_int32_t point = 0; !text.empty();) {
        const utf8proc_ssize_t size =
            utf8proc_iterate(unsigned_bytes(text), std::ssize(text), &point);
        shown += point >= ' ' && point < 0x7f ? std::string(1, text.front())
                                              : fmt::format("<U+{:04X}>", point);
        text.remove_prefix(std::max<utf8proc_ssize_t>(size, 1));
    }
    return shown;
}

std::string utf8_of(std::uint32_t code_point) {
    const auto point = static_cast<utf8proc_int32_t>(code_point);
    if (point == 0 || !utf8proc_codepoint_valid(point)) return "\xef\xbf\xbd";
    std::array<utf8proc_uint8_t, 4> bytes{};
    return {reinterpret_cast<const char*>(bytes.data()),
            static_cast<std::size_t>(utf8proc_encode_char(point, bytes.data()))};
}

}  // namespace muxflow::host
