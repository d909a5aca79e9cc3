#include "op/value.hpp"

#include <fmt/core.h>

#include "base/strings.hpp"

namespace muxflow::host {

namespace {

std::string quoted_text(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            quoted += {'\\', c};
        } else if (c == '\t') {
            quoted += "\\t";
        } else if (static_cast<unsigned char>(c) < ' ' || c == '\x7f') {
            quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
        } else {
            quoted += c;
        }
    }
    return quoted + '"';
}

std::string toml_key(const std::string& name) {
    const bool bare = !name.empty() && std::ranges::all_of(name, [](unsigned char c) {
        return (c < 0x80 && std::isalnum(c) != 0) || c == '_' || c == '-';
    });
    return bare ? name : quoted_text(name);
}

}  // namespace

bool Value::is_number() const {
    return (as<std::int64_t>() != nullptr || as<double>() != nullptr) &&
           to_plain_text(*this) == to_toml(*this);
}

std::string to_toml(const Value& value) {
    if (const auto* flag = value.as<bool>()) return *flag ? "true" : "false";
    if (const auto* integer = value.as<std::int64_t>()) return std::to_string(*integer);
    if (const auto* real = value.as<double>()) return fmt::format("{}", *real);
    if (const auto* text = value.as<std::string>()) return quoted_text(*text);
    Names items;
    if (const auto* list = value.as<Value::List>()) {
        for (const Value& item : *list) items.push_back(to_toml(item));
        return fmt::format("[{}]", join(items, ", "));
    }
    if (const auto* map = value.as<Value::Map>()) {
        for (const Field& field : *map)
            items.push_back(fmt::format("{} = {}", toml_key(field.name), to_toml(field.value)));
        return fmt::format("{{ {} }}", join(items, ", "));
    }
    return "";
}

Names texts_of(const Value& list) {
    Names texts;
    for (const Value& item : std::get<Value::List>(list.data)) texts.push_back(to_plain_text(item));
    return texts;
}

std::string to_plain_text(const Value& value) {
    if (const auto* text = value.as<std::string>()) return *text;
    return value.spelling.empty() ? to_toml(value) : value.spelling;
}

}  // namespace muxflow::host
