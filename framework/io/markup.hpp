// These functions prepare text for XML, SVG and HTML.
#pragma once

#include <string>
#include <string_view>

namespace muxflow::host {

/// Tells whether XML can hold the whole text. It cannot hold control characters, U+FFFE or U+FFFF.
bool fits_markup(std::string_view text);

/// Escapes text to stand between tags or in an attribute with double quotes. What does not fit
/// becomes U+FFFD.
std::string markup(std::string_view text);

}  // namespace muxflow::host
