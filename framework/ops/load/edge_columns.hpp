// This code finds which column of an edge table plays which role.
#pragma once

#include <cstddef>
#include <map>
#include <optional>

#include "io/text/row_reader.hpp"
#include "op/text_input.hpp"

namespace muxflow::host {

struct EdgeColumns {
    bool header = false;
    std::size_t width = 0;
    std::size_t source = 0;
    std::size_t target = 0;
    /// Both are set or neither. They are the same column where the file has just one.
    std::optional<std::size_t> source_layer;
    std::optional<std::size_t> target_layer;
    std::optional<std::size_t> weight;
    std::optional<std::size_t> time;  ///< This is set only with a window.

    struct LayerWeights {
        std::string name;
        std::size_t column;
    };
    std::vector<LayerWeights> layer_weights{};  ///< These come from `layer_columns`.

    /// Moves all columns, for rows that have some fields in front of those that the header names.
    void shift(std::size_t fields);
};

ParamSpec columns_param();
ParamSpec header_param();
ParamSpec two_mode_param();

/// Returns the role that a column of this name has, or nothing.
std::string role_of_column(std::string_view name);

/// Returns the first column of each role that the row names.
std::map<std::string, std::size_t, std::less<>> roles_in_header(const RowReader& row);
/// Tells whether the row names both ends of an edge, in the usual words or those of `columns`.
bool is_edge_header(const RowReader& row, const Params& params);
/// Tells whether the row has words above numbers, or a pair like "gene_a, gene_b".
bool looks_like_header(const RowReader& first, const EdgeColumns& columns);

/// Reports the mistakes in `columns` that show without the file.
void check_columns(const StepCheck& check);

/// Finds the roles from the file's first row and the parameters `columns`, `layer_columns` and
/// `header`. Where neither says, `usual_roles` do, or else the number of columns.
EdgeColumns find_edge_columns(const RowReader& first, const Names& usual_roles, Context& context);

/// Tells whether one of these words of the first row comes again in those columns of the next rows.
bool recurs_as_node(const RowReader& first, std::initializer_list<std::size_t> columns);

}  // namespace muxflow::host
