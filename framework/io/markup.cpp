#include "io/markup.hpp"

#include "base/strings.hpp"

namespace muxflow::host {
namespace {

/// Returns the length of the first character if XML cannot hold it, else 0.
std::size_t unfit_bytes(std::string_view text) {
    if (text.starts_with("\xef\xbf\xbe") || text.starts_with("\xef\xbf\xbf")) return 3;
    const bool control = static_cast<unsigned char>(text[0]) < ' ';
    return control && !contains(std::string_view("\t\n\r"), text[0]) ? 1 : 0;
}

}  // namespace

bool fits_markup(std::string_view text) {
    while (!text.empty() && unfit_bytes(text) == 0) text.remove_prefix(1);
    return text.empty();
}

std::string markup(std::string_view text) {
    std::string escaped;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (const std::size_t unfit = unfit_bytes(text.substr(at)); unfit > 0) {
            escaped += "\xef\xbf\xbd";
            at += unfit - 1;
        } else if (contains(std::string_view("<>&\"\t\n\r"), text[at])) {
            escaped.append("&#").append(std::to_string(text[at])) += ';';
        } else {
            escaped += text[at];
        }
    }
    return escaped;
}

}  // namespace muxflow::host
