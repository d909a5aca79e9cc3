// Parses TOML text into values that know their position. No other file uses toml++.
#pragma once

#include <optional>
#include <string_view>

#include "op/params.hpp"

namespace muxflow::host {

/// Returns the top-level fields, or adds a diagnostic and returns nothing.
std::optional<Value::Map> parse_toml(std::string_view text, Diagnostics& diagnostics);

}  // namespace muxflow::host
