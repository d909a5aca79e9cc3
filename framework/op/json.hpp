// These functions write values and declarations as JSON.
#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "op/catalogue.hpp"

namespace muxflow::host {

using Json = nlohmann::ordered_json;

Json to_json(const Value& value);
Json to_json(const Value::Map& fields);
Json to_json(const std::vector<PluginInfo>& plugins);

/// Returns the JSON indented, with a last line break. Bytes that are not UTF-8, as in some paths,
/// are replaced.
std::string json_text(const Json& json);

std::string json_line(const Json& json);
/// Writes the value on one line; text keeps its quotes.
std::string json_value(const Value& value);

std::string op_json(const Op& op);
std::string catalogue_json(const Catalogue& catalogue);

}  // namespace muxflow::host
