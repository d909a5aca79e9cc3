// Overrides the pipeline's [params] with --set, and substitutes them for ${name}.
#pragma once

#include <string>

#include "op/params.hpp"

namespace muxflow::host {

/// Returns the KEY of KEY=VALUE.
std::string overridden_name(const std::string& assignment);

/// Applies one KEY=VALUE. The value is read as TOML, unless the parameter holds text or it is no
/// TOML value: then it is text as typed.
void apply_override(Value::Map& variables, const std::string& assignment, Diagnostics& diagnostics);

/// Returns the variables, and after them the declared ones. Each of those may use all before it.
Value::Map with_declared(Value::Map variables, const Value::Map& declared,
                         Diagnostics& diagnostics);

/// Returns the name in each ${name}.
Names variables_in(const Value& value);

/// Replaces each ${name}. Alone in a string it keeps its type; inside text it is spliced; $${ is a
/// plain ${. A value that has a fault comes back empty.
Value substitute(const Value& value, const Value::Map& variables, Diagnostics& diagnostics);

}  // namespace muxflow::host
