// A Value is the value of a parameter, with the place in the pipeline file where it was written.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace muxflow::host {

/// Lines and columns count from 1. Line 0 means that there is no such place.
struct Position {
    std::uint32_t line = 0;
    std::uint32_t column = 0;

    bool operator<(const Position& other) const {
        return line != other.line ? line < other.line : column < other.column;
    }
};

struct Field;

struct Value {
    using List = std::vector<Value>;
    using Map = std::vector<Field>;  ///< The fields are in the order written.

    std::variant<std::monostate, bool, std::int64_t, double, std::string, List, Map> data;
    Position where{};
    /// A cell of a sweep's rows wrote its number or flag so. As text, the value keeps this
    /// spelling: 1.10, not 1.1.
    std::string spelling{};

    bool empty() const { return std::holds_alternative<std::monostate>(data); }

    /// Returns false for a value whose spelling a number would lose.
    bool is_number() const;

    /// Returns null if the value has another type.
    template <class T>
    const T* as() const {
        return std::get_if<T>(&data);
    }
};

struct Field {
    std::string name;
    Value value;
    Position where{};  ///< The name stands here.
};

/// Returns the items of a list, each as plain text.
std::vector<std::string> texts_of(const Value& list);

/// Returns the value as it would stand in a pipeline file.
std::string to_toml(const Value& value);
/// Returns the same as to_toml, but text has no quotes.
std::string to_plain_text(const Value& value);

}  // namespace muxflow::host
