// TOML text to values that know their place. The only user of toml++.
#pragma once

#include <optional>
#include <string_view>

#include "op/params.hpp"

namespace muxflow::host {

/// The top-level fields, or nothing and a fault.
std::optional<Value::Map> parse_toml(std::string_view text, Diagnostics& diagnostics);

}  // namespace muxflow::host
