// These functions match the labels in a table's column to the nodes or layers of a network.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "data/network/network.hpp"
#include "data/table/table.hpp"

namespace muxflow::host {

enum class Axis { nodes, layers };

/// Returns "node" or "layer".
std::string_view name_of(Axis axis);

/// Tells what a column holds, if its name says so: node, node_a, node_b, layer, layer_a, layer_b.
std::optional<Axis> axis_of(std::string_view column);

/// Tells whether a column is a key in a table that nobody has declared.
inline bool is_key_name(std::string_view column) {
    return axis_of(column) || column == "component";
}

/// Returns the position of each row's label, or no_index if it is empty or unknown.
std::vector<Index> find_labels(const Column& column, const Labels& labels);

/// Returns the index of each row's label. Throws if one is empty or unknown; `origin` is then named
/// as the place it came from.
std::vector<Index> match_labels(const Column& column, const NetworkMetadata& metadata, Axis axis,
                                std::string_view origin);

std::vector<Index> match_labels(Names labels, const NetworkMetadata& metadata, Axis axis,
                                std::string_view origin);

}  // namespace muxflow::host
