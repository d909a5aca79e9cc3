// Files that come in titled parts, such as "#EDGES" or "*Vertices 5".
#pragma once

#include <string>
#include <vector>

#include "load/text/chunks.hpp"

namespace muxflow::host {

struct Section {
    std::string
        title;  ///< In lower case, without its marker. Empty for rows before the first title.
    std::size_t title_offset = 0;
    RowRange rows;
};

std::vector<Section> split_sections(const TextFile& file, char marker, Dialect dialect);

/// Calls visit(row) for each row, in order.
template <class Visit>
void for_each_row(const RowRange& rows, Visit visit) {
    for (RowReader reader(rows.file, rows.dialect, rows.begin); reader.next(rows.end);)
        visit(reader);
}

}  // namespace muxflow::host
