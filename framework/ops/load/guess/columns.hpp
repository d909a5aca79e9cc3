// This is what `muxflow init` guesses about an edge table.
#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "io/text/text_file.hpp"
#include "op/recognition.hpp"

namespace muxflow::host {

/// Returns `directed` if the first lines mention it: Gephi has it in a column, and SNAP in a
/// comment.
std::optional<Guess> stated_direction(const TextFile& file);

/// Guesses `columns` and related parameters for an edge table. With `one_layer`, no column is taken
/// for a layer.
std::vector<Guess> guess_columns(const TextFile& file, bool one_layer);

/// A sample is what a column holds in the rows after the first.
struct ColumnSample {
    std::set<std::string> values;
    std::size_t rows = 0;
    bool numeric = true;     ///< The values could be weights.
    bool fractions = false;  ///< The values could only be weights.
    bool ruled_out = false;  ///< The column's name rules out any role.

    bool has_few_values() const { return 3 * values.size() <= rows; }
};

/// Guesses `columns` for a file whose header, if it has one, does not name the ends.
Guess roles_by_content(const std::vector<ColumnSample>& columns, bool one_layer);

}  // namespace muxflow::host
