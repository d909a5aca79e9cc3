// Texts that look alike and differ in their bytes.
#pragma once

#include <string>
#include <string_view>

namespace muxflow::host {

/// Returns a form that such texts share: NFKC, without invisible characters, and with single plain
/// spaces between words.
std::string visible_form(std::string_view text);

/// Writes what is not printable ASCII as <U+00A0>.
std::string with_code_points(std::string_view text);

std::string utf8_of(std::uint32_t code_point);

}  // namespace muxflow::host
