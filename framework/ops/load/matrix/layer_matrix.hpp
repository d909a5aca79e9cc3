// A LayerMatrix is one matrix as its file has it, before its rows and columns are matched to nodes.
#pragma once

#include "data/network/builder.hpp"
#include "op/context.hpp"

namespace muxflow::host {

struct LayerMatrix {
    std::string origin;  ///< Messages call the matrix by this name.
    std::string part{};  ///< This names the matrix among several in its file.
    std::uint64_t rows = 0;
    std::uint64_t columns = 0;
    /// Each list is empty if the file has no labels on that side.
    Names row_labels{};
    Names column_labels{};
    /// Without labels, nodes are numbered from here, as in the program that writes such files.
    int first_number = 0;
    /// The source is the row, the target is the column, and zeros are left out.
    std::vector<EdgeBatch> cells{};
};

/// Gives one side the labels of the other where it has none, or has them as R rewrites them.
void align_labels(LayerMatrix& matrix, Context& context);

/// Makes each matrix the layer of that name. It reads the parameters `directed`, `incidence`,
/// `loops` and `nodes`.
Network network_of_matrices(std::vector<LayerMatrix> matrices, Names layers, Context& context);

}  // namespace muxflow::host
