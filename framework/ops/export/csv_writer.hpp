// Writes a table as delimited text: UTF-8, a header, LF line ends, quotes where they are needed.
#pragma once

#include "io/output_file.hpp"
#include "op/op.hpp"
#include "op/sweep_table.hpp"

namespace muxflow::host {

void append_csv_label(std::string_view label, std::string& out);

/// Refuses a `path` whose ending promises another format.
void check_plain_text_path(const StepCheck& check);

/// Writes one run below the other, with its settings as leading columns.
void write_csv(const SweepTable& runs, char delimiter, OutputFile& file);

}  // namespace muxflow::host
