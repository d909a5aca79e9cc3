// An edge table is a delimited file with one edge a row, as several formats have it.
#pragma once

#include "ops/load/edge_collector.hpp"
#include "ops/load/edge_columns.hpp"

namespace muxflow::host {

struct EdgeTableForm {
    /// These are the roles of a file without a header, of which a last "weight" may be missing. If
    /// the list is empty, roles go by the number of columns.
    Names roles{};
    /// All edges are in this layer, for a file that has no layer column.
    std::string layer{};
};

/// Hands the file's rows to the collector. It reads the step's `columns`, `header`, `delimiter` and
/// `layer_columns`, where the op has them.
void add_edge_table(const TextFile& given, const EdgeTableForm& form, EdgeCollector& collector,
                    Context& context);

/// Throws for the formats whose rows could pass for edges.
void refuse_graph_formats(const TextFile& file);

}  // namespace muxflow::host
