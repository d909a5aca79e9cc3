// Joins tables on their key columns.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "data/table/table.hpp"

namespace muxflow::host {

struct JoinInput {
    std::string name;  ///< For messages, and in front of a column name that would repeat.
    const Table* table = nullptr;
};

struct KeyedInput {
    std::string name;
    Names keys;
};

/// Why tables with these keys cannot be joined, if they cannot: one must have all keys of the rest.
std::optional<std::string> join_obstacle(std::span<const KeyedInput> inputs);

/// A full outer join, so no row is lost. Rows come in the order of the first table that has all
/// keys. A table with fewer keys is repeated: a node's score stands beside each of its replicas.
Table join_tables(std::span<const JoinInput> inputs);

}  // namespace muxflow::host
