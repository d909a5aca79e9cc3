// Which column of an edge table plays which role.
#pragma once

#include <cstddef>
#include <optional>

#include "load/text/row_reader.hpp"

namespace muxflow::host {

struct EdgeColumns {
    bool header = false;
    std::size_t width = 0;
    std::size_t source = 0;
    std::size_t target = 0;
    /// Both or neither; the same column where the file has just one.
    std::optional<std::size_t> source_layer;
    std::optional<std::size_t> target_layer;
    std::optional<std::size_t> weight;
};

/// The faults in `columns` that show without the file.
void check_columns(const StepCheck& check);

/// From the file's first row and the parameters `columns` and `header`.
EdgeColumns find_edge_columns(const RowReader& first, Context& context);

}  // namespace muxflow::host
