// A table as delimited text: UTF-8, a header, LF line ends, quotes where they are needed.
#pragma once

#include "support/output_file.hpp"
#include "table/table.hpp"

namespace muxflow::host {

void write_csv(const Table& table, char delimiter, OutputFile& file);

}  // namespace muxflow::host
