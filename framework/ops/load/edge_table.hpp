// A delimited file with one edge a row, as several formats have it.
#pragma once

#include "ops/load/edge_collector.hpp"
#include "ops/load/edge_columns.hpp"

namespace muxflow::host {

struct EdgeTableForm {
    /// The roles of a file without a header, of which a last "weight" may be missing. If empty,
    /// they go by the number of columns.
    Names roles{};
    /// The layer of all its edges, for a file that has no column for it.
    std::string layer{};
};

/// Hands the file's rows to the collector. It reads the step's `columns`, `header`, `delimiter` and
/// `layer_columns`, where the op has them.
void add_edge_table(const TextFile& file, const EdgeTableForm& form, EdgeCollector& collector,
                    Context& context);

}  // namespace muxflow::host
