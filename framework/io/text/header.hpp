// Columns are found by name, however the name is spelled.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "base/strings.hpp"

namespace muxflow::host {

/// Returns the name in lower case, without separators or a leading #: "Node.From", "node_from" and
/// "#node from" are all "nodefrom".
inline std::string plain_column_name(std::string_view name) {
    std::string plain = lowercase(name.substr(name.starts_with('#') ? 1 : 0));
    std::erase_if(plain, [](char c) { return c == ' ' || c == '.' || c == '_' || c == '-'; });
    return plain;
}

/// Returns the column with the earliest of these plain names.
inline std::optional<std::size_t> find_column(std::span<const std::string_view> header,
                                              const Names& names) {
    for (const std::string& name : names) {
        for (std::size_t column = 0; column < header.size(); ++column) {
            if (plain_column_name(header[column]) == name) return column;
        }
    }
    return std::nullopt;
}

}  // namespace muxflow::host
