// Some files come in titled parts, such as "#EDGES" or "*Vertices 5".
#pragma once

#include <string>
#include <vector>

#include "io/text/chunks.hpp"

namespace muxflow::host {

struct Section {
    std::string
        /// The title is in lower case, without its marker. It is empty for rows before the first
        /// title.
        title;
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

/// Tells whether a section's title starts with one of these words, which are in lower case.
bool has_section(const TextFile& file, char marker, const Names& titles);

}  // namespace muxflow::host
