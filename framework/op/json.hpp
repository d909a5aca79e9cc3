// Values and declarations as JSON.
#pragma once

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "op/catalogue.hpp"

namespace muxflow::host {

using Json = nlohmann::ordered_json;

Json to_json(const Value& value);
Json to_json(const Value::Map& fields);
Json to_json(const std::vector<PluginInfo>& plugins);

/// Indented, with a last line break. Bytes that are not UTF-8, as in some paths, are replaced.
std::string json_text(const Json& json);

/// With its quotes.
std::string json_string(const std::string& text);

std::string op_json(const Op& op);
std::string catalogue_json(const Catalogue& catalogue);

}  // namespace muxflow::host
