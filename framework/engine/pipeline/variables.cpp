#include "engine/pipeline/variables.hpp"

#include "engine/pipeline/toml.hpp"

namespace muxflow::host {
namespace {

/// What a user writes in one place is reported in that place, wherever the value came from.
Value placed_at(Value value, Position where) {
    value.where = where;
    if (auto* list = std::get_if<Value::List>(&value.data)) {
        for (Value& item : *list) item = placed_at(std::move(item), where);
    } else if (auto* map = std::get_if<Value::Map>(&value.data)) {
        for (Field& field : *map)
            field = {field.name, placed_at(std::move(field.value), where), where};
    }
    return value;
}

Value substitute_text(const std::string& text, Position where, const Value::Map& variables,
                      Diagnostics& diagnostics) {
    const auto fail = [&](std::string message) {
        diagnostics.push_back({where, std::move(message)});
        return Value{};
    };
    std::string result;
    std::size_t at = 0;
    for (std::size_t open = text.find("${"); open != std::string::npos;
         open = text.find("${", at)) {
        result.append(text, at, open - at);
        if (open > at && text[open - 1] == '$') {
            result += '{';
            at = open + 2;
            continue;
        }
        const std::size_t close = text.find('}', open);
        if (close == std::string::npos)
            return fail(
                "a ${ is not closed; add the }, or write $${ to mean the characters themselves");
        const std::string name = text.substr(open + 2, close - open - 2);
        const Field* variable = find_named(variables, name);
        if (variable == nullptr) {
            return fail(fmt::format("unknown parameter '{}'{}", printable(name),
                                    variables.empty() ? "; declare it under [params]"
                                                      : suggestion(name, names_of(variables))));
        }
        if (variable->value.empty() || (open == 0 && close + 1 == text.size()))
            return placed_at(variable->value, where);
        if (variable->value.as<Value::List>() != nullptr ||
            variable->value.as<Value::Map>() != nullptr) {
            return fail(fmt::format(
                "'{0}' is a list or a table and cannot stand inside text; write \"${{{0}}}\" alone",
                name));
        }
        result += to_plain_text(variable->value);
        at = close + 1;
    }
    return {result.append(text, at), where};
}

void collect_variables(const Value& value, Names& names) {
    if (const auto* list = value.as<Value::List>()) {
        for (const Value& item : *list) collect_variables(item, names);
    } else if (const auto* map = value.as<Value::Map>()) {
        for (const Field& field : *map) collect_variables(field.value, names);
    } else if (const auto* text = value.as<std::string>()) {
        for (std::size_t open = text->find("${"); open != std::string::npos;
             open = text->find("${", open + 2)) {
            if (open == 0 || (*text)[open - 1] != '$')
                names.push_back(text->substr(open + 2, text->find('}', open) - open - 2));
        }
    }
}

}  // namespace

std::string overridden_name(const std::string& assignment) {
    return std::string(trim(std::string_view(assignment).substr(0, assignment.find('='))));
}

void apply_override(Value::Map& variables, const std::string& assignment,
                    Diagnostics& diagnostics) {
    const std::size_t equals = assignment.find('=');
    const std::string name = overridden_name(assignment);
    Field* variable = find_named(variables, name);
    if (equals == std::string::npos) {
        diagnostics.push_back(
            {{}, fmt::format("--set {}: write KEY=VALUE", printable(assignment))});
    } else if (variable == nullptr) {
        diagnostics.push_back({{},
                               fmt::format("--set: unknown parameter '{}'{}", printable(name),
                                           nearest_name(name, names_of(variables)) != nullptr
                                               ? suggestion(name, names_of(variables))
                                               : "; declare it under [params]")});
    } else {
        const std::string text = assignment.substr(equals + 1);
        Diagnostics ignored;
        const auto parsed = parse_toml("value = " + text, ignored);
        const bool is_toml = parsed && parsed->size() == 1;
        const bool keep_as_typed = !is_toml || (variable->value.as<std::string>() != nullptr &&
                                                parsed->front().value.as<std::string>() == nullptr);
        variable->value =
            placed_at(keep_as_typed ? Value{text} : parsed->front().value, variable->value.where);
    }
}

Value::Map with_declared(Value::Map variables, const Value::Map& declared,
                         Diagnostics& diagnostics) {
    for (const Field& field : declared)
        variables.push_back(
            {field.name, substitute(field.value, variables, diagnostics), field.where});
    return variables;
}

Names variables_in(const Value& value) {
    Names names;
    collect_variables(value, names);
    return names;
}

Value substitute(const Value& value, const Value::Map& variables, Diagnostics& diagnostics) {
    if (const auto* text = value.as<std::string>())
        return substitute_text(*text, value.where, variables, diagnostics);
    Value result = value;
    bool sound = true;
    const auto replace = [&](Value& part) {
        part = substitute(part, variables, diagnostics);
        sound = sound && !part.empty();
    };
    if (auto* list = std::get_if<Value::List>(&result.data)) {
        for (Value& item : *list) replace(item);
    } else if (auto* map = std::get_if<Value::Map>(&result.data)) {
        for (Field& field : *map) replace(field.value);
    }
    return sound ? result : Value{};
}

}  // namespace muxflow::host
