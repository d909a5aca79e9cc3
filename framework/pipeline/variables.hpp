// The pipeline's [params]: overriding them with --set, and putting them in for ${name}.
#pragma once

#include <string>

#include "op/params.hpp"

namespace muxflow::host {

/// Applies one KEY=VALUE. The value is read as TOML, unless the parameter holds text or it is no
/// TOML value: then it is text as typed. Returns the key.
std::string apply_override(Value::Map& variables, const std::string& assignment, Faults& faults);

/// Replaces each ${name}. Alone in a string it keeps its type; inside text it is spliced; $${ is a
/// plain ${. A value that has a fault comes back empty.
Value substitute(const Value& value, const Value::Map& variables, Faults& faults);

}  // namespace muxflow::host
