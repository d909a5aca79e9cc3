// A table's first rows show how it is written: the delimiter, and where it starts.
#pragma once

#include <functional>

#include "io/text/row_reader.hpp"

namespace muxflow::host {

struct TableStart {
    Dialect dialect;
    std::size_t offset = 0;  ///< The header starts here, or else the first row.
    /// This is 1 if the rows have a first field more than the header, as R's write.table gives
    /// them.
    std::size_t row_names = 0;
    Names notes{};  ///< These tell the user what was passed over.
};

using IsHeader = std::function<bool(const RowReader&)>;

/// Passes over titles and comments, and says so. A row for which `is_header` holds is the start
/// even behind a #. `delimiter` is "auto" or the character. Throws if the file has no rows.
TableStart find_table(const TextFile& file, std::string_view delimiter, const IsHeader& is_header);

}  // namespace muxflow::host
