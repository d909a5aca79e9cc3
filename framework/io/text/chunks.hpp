// These functions read the rows of a file on all threads.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "io/text/row_reader.hpp"

namespace muxflow::host {

/// A range holds the rows that start in begin..end-1 of a file.
struct RowRange {
    TextFile file;
    Dialect dialect;
    std::size_t begin = 0;
    std::size_t end = 0;
};

/// Returns the offsets at which a range is cut, each at the start of a line, and its end.
std::vector<std::size_t> chunk_borders(const RowRange& range,
                                       std::size_t chunk_bytes = std::size_t{1} << 21);

/// Calls read(chunk, reader, limit), which must take the rows up to `limit` and replace whatever an
/// earlier call for that chunk left. A border may lie within a quoted field: then the chunk before
/// it ends elsewhere, and the chunk is read again from there. The first error in the file is
/// thrown.
void read_chunks(const RowRange& range, const std::vector<std::size_t>& borders,
                 const std::function<void(std::size_t, RowReader&, std::size_t)>& read);

}  // namespace muxflow::host
