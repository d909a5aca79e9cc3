// A table is stored as bytes for the cache and for the tables of a sweep that wait on disk.
#pragma once

#include "base/binary.hpp"
#include "data/table/table.hpp"

namespace muxflow::host {

void put_table(const Table& table, BinaryWriter& out);
SharedTable get_table(BinaryReader& in);

/// Returns about as many bytes as put_table writes.
std::size_t table_bytes(const Table& table);

}  // namespace muxflow::host
