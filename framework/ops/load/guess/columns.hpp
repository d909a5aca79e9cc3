// This is what `muxflow init` guesses about an edge table.
#pragma once

#include <string>
#include <vector>

#include "io/text/text_file.hpp"
#include "op/recognition.hpp"
#include "ops/load/guess/sample.hpp"

namespace muxflow::host {

/// Returns `directed` if the first lines mention it: Gephi has it in a column, and SNAP in a
/// comment.
std::optional<Guess> stated_direction(const TextFile& file);

/// Guesses `columns` and related parameters for an edge table. With `one_layer`, no column is taken
/// for a layer.
std::vector<Guess> guess_columns(const TextFile& given, bool one_layer);

/// Tells whether a table's header names both ends of an edge.
bool has_edge_header(const TextFile& file);

/// Guesses `columns` for a file whose header, if it has one, does not name the ends.
/// Returns nothing if no two columns could be the ends.
std::optional<Guess> roles_by_content(std::vector<ColumnSample> columns,
                                      std::optional<std::size_t> time, bool one_layer);

}  // namespace muxflow::host
