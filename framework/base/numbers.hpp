// Numbers to and from text, whatever the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace muxflow::host {

/// The whole text as a finite number.
std::optional<double> parse_real(std::string_view text);
std::optional<std::int64_t> parse_integer(std::string_view text);

/// The same for "2,5".
std::optional<double> parse_decimal_comma(std::string_view text);

/// Like "007": a code that would lose digits as a number.
bool has_leading_zero(std::string_view text);

/// The digits of a whole number that is written another way, such as "1e+05" or "100000.0".
std::optional<std::string> plain_integer(std::string_view text);

/// "282,755"
std::string format_count(std::uint64_t count);
/// For readers: at most `digits` of them, but all before the point. Nothing for NaN.
std::string short_number(double number, int digits = 6);

/// "1 layer", "1,000 layers"
std::string counted(std::uint64_t count, std::string_view noun);
/// "1.5 GB"
std::string format_bytes(double bytes);

}  // namespace muxflow::host
