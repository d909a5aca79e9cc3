// A TableText is a delimited table with a header, before its cells are given types.
#pragma once

#include <functional>

#include "base/labels.hpp"
#include "io/text/row_reader.hpp"

namespace muxflow::host {

struct TextColumn {
    std::string name;
    bool holds_labels = false;
    LabelCollector texts{};
    std::vector<Index> codes{};
    /// This holds for each text the offset of its first row.
    std::vector<std::size_t> first_seen{};
};

struct TableText {
    TextFile file;
    Dialect dialect{};
    std::size_t rows = 0;
    std::vector<TextColumn> columns{};
    Names notes{};
};

using IsColumnName = std::function<bool(std::string_view)>;

/// The names that are `expected` tell the header from a title. A column whose name in lower case
/// `holds_labels` gets that name, and may have no empty cell.
TableText read_table_text(const TextFile& file, std::string_view delimiter,
                          const IsColumnName& expected, const IsColumnName& holds_labels);

}  // namespace muxflow::host
