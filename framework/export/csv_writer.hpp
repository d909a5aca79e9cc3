// A table as delimited text: UTF-8, a header, LF line ends, quotes where they are needed.
#pragma once

#include "op/op.hpp"
#include "support/output_file.hpp"
#include "table/table.hpp"

namespace muxflow::host {

void append_csv_label(std::string_view label, std::string& out);

/// Refuses a `path` whose ending promises another format.
void check_plain_text_path(const StepCheck& check);

void write_csv(const Table& table, char delimiter, OutputFile& file);

}  // namespace muxflow::host
