// Tables are joined on their key columns.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "data/table/table.hpp"

namespace muxflow::host {

struct JoinInput {
    /// The name stands in messages, and in front of a column name that would repeat.
    std::string name;
    const Table* table = nullptr;
};

struct KeyedInput {
    std::string name;
    Names keys;
};

/// Tells why tables with these keys cannot be joined, if they cannot: one must have all keys of the
/// rest.
std::optional<std::string> join_obstacle(std::span<const KeyedInput> inputs);

/// Makes a full outer join, so no row is lost. Rows come in the order of the first table that has
/// all keys. A table with fewer keys is repeated: a node's score stands beside each of its
/// replicas.
Table join_tables(std::span<const JoinInput> inputs);

}  // namespace muxflow::host
