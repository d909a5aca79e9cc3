// Text inside XML, SVG and HTML.
#pragma once

#include <string>
#include <string_view>

namespace muxflow::host {

/// Whether XML can hold all of its characters: not control characters, U+FFFE or U+FFFF.
bool fits_markup(std::string_view text);

/// Safe between tags and in an attribute with double quotes. What does not fit becomes U+FFFD.
std::string markup(std::string_view text);

}  // namespace muxflow::host
