// These functions read a matrix from delimited text, with or without labels.
#pragma once

#include "io/text/sniff.hpp"
#include "ops/load/matrix/layer_matrix.hpp"

namespace muxflow::host {

struct MatrixLayout {
    TableStart start;
    Names header{};  ///< These are the labels of the columns, if there are any.
    std::size_t label_columns = 0;
    std::size_t columns = 0;  ///< This many columns hold numbers.
    std::size_t first_row = 0;
};

MatrixLayout find_matrix_layout(const TextFile& file, std::string_view delimiter);

enum class MatrixLook { none, rectangular, square };
/// Tells a matrix from an edge table, by a sample of its rows.
MatrixLook matrix_look(const TextFile& file);

LayerMatrix read_matrix_text(const TextFile& file, Context& context);

inline bool is_matrix_market(const TextFile& file) {
    const std::string start = lowercase(file.text().substr(0, 14));
    return start == "%%matrixmarket" || start.starts_with("%matrixmarket");
}
LayerMatrix read_matrix_market(const TextFile& file, Context& context);

}  // namespace muxflow::host
