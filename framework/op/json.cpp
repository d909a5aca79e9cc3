#include "op/json.hpp"

#include <nlohmann/json.hpp>

namespace muxflow::host {
namespace {

Json declared(const ParamSpec& param) {
    Json json{{"name", param.name},
              {"type", name_of(param.type)},
              {"required", param.required},
              {"default", to_json(param.default_value)},
              {"help", param.help}};
    if (!param.choices.empty()) json["choices"] = param.choices;
    if (param.low) json[param.low->inclusive ? "at_least" : "above"] = param.low->value;
    if (param.high) json[param.high->inclusive ? "at_most" : "below"] = param.high->value;
    return json;
}

Json declared(const TableSpec& table) {
    constexpr std::array cell_types{"real", "integer", "text", "node", "layer"};
    Json json{{"name", table.name}, {"help", table.help}, {"columns", Json::array()}};
    for (const ColumnSpec& column : table.columns) {
        json["columns"].push_back({{"name", column.name},
                                   {"type", cell_types.at(static_cast<std::size_t>(column.type))},
                                   {"key", column.role == ColumnRole::key},
                                   {"help", column.help}});
    }
    if (table.only_if) json["only_if"] = to_json(Value::Map{*table.only_if});
    return json;
}

Json declared(const Op& op) {
    Json json{
        {"name", op.name},        {"kind", name_of(op.kind)},          {"help", op.help},
        {"random", op.random},    {"gives_network", op.gives_network}, {"params", Json::array()},
        {"tables", Json::array()}};
    for (const ParamSpec& param : op.params) json["params"].push_back(declared(param));
    for (const TableSpec& table : op.tables) json["tables"].push_back(declared(table));
    return json;
}

}  // namespace

Json to_json(const Value& value) {
    if (value.as<double>() != nullptr && !value.is_number()) return value.spelling;
    if (const auto* flag = value.as<bool>()) return *flag;
    if (const auto* integer = value.as<std::int64_t>()) return *integer;
    if (const auto* real = value.as<double>()) return *real;
    if (const auto* text = value.as<std::string>()) return *text;
    if (const auto* map = value.as<Value::Map>()) return to_json(*map);
    Json json;
    if (const auto* list = value.as<Value::List>()) {
        json = Json::array();
        for (const Value& item : *list) json.push_back(to_json(item));
    }
    return json;
}

Json to_json(const Value::Map& fields) {
    Json json = Json::object();
    for (const Field& field : fields) json[field.name] = to_json(field.value);
    return json;
}

Json to_json(const std::vector<PluginInfo>& plugins) {
    Json json = Json::object();
    for (const PluginInfo& plugin : plugins) json[plugin.name] = plugin.version;
    return json;
}

std::string json_text(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::string json_line(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_value(const Value& value) {
    return json_line(to_json(value));
}

std::string op_json(const Op& op) {
    return json_text(declared(op));
}

std::string catalogue_json(const Catalogue& catalogue) {
    Json json{{"format", 1}, {"plugins", to_json(catalogue.plugins)}, {"ops", Json::array()}};
    for (const Op& op : catalogue.ops) json["ops"].push_back(declared(op));
    return json_text(json);
}

}  // namespace muxflow::host
