// Which column of an edge table plays which role.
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
    /// Both or neither; the same column where the file has just one.
    std::optional<std::size_t> source_layer;
    std::optional<std::size_t> target_layer;
    std::optional<std::size_t> weight;

    struct LayerWeights {
        std::string name;
        std::size_t column;
    };
    std::vector<LayerWeights> layer_weights{};  ///< From `layer_columns`.

    /// For rows that have some fields in front of those that the header names.
    void shift(std::size_t fields);
};

ParamSpec columns_param();
ParamSpec header_param();

/// The role that a column of this name has, or nothing.
std::string role_of_column(std::string_view name);

/// The first column of each role that the row names.
std::map<std::string, std::size_t, std::less<>> roles_in_header(const RowReader& row);
/// Whether the row names both ends of an edge, in the usual words or those of `columns`.
bool is_edge_header(const RowReader& row, const Params& params);
/// Words above numbers, or a pair like "gene_a, gene_b".
bool looks_like_header(const RowReader& first, const EdgeColumns& columns);

/// The faults in `columns` that show without the file.
void check_columns(const StepCheck& check);

/// From the file's first row and the parameters `columns`, `layer_columns` and `header`. Where
/// neither says, `usual_roles` do, or else the number of columns.
EdgeColumns find_edge_columns(const RowReader& first, const Names& usual_roles, Context& context);

}  // namespace muxflow::host
