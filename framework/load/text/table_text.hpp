// A delimited table with a header, before its cells are given types.
#pragma once

#include <functional>

#include "load/text/row_reader.hpp"

namespace muxflow::host {

struct TextColumn {
    std::string name;
    LabelCollector texts{};
    std::vector<Index> codes{};
    std::vector<std::size_t> first_seen{};  ///< For each text, the offset of its first row.
};

struct TableText {
    TextFile file;
    Dialect dialect{};
    std::size_t rows = 0;
    std::vector<TextColumn> columns{};
};

using IsColumnName = std::function<bool(std::string_view)>;

/// The names that are `expected` tell the header from a title.
TableText read_table_text(Context& context, const std::filesystem::path& path,
                          std::string_view delimiter, const IsColumnName& expected);

}  // namespace muxflow::host
