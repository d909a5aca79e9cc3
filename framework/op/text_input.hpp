// A step reads text through these calls, which keep its log, and these parameters steer them.
#pragma once

#include "io/text/sniff.hpp"
#include "io/text/table_text.hpp"
#include "op/context.hpp"

namespace muxflow::host {

ParamSpec encoding_param();
ParamSpec delimiter_param();
ParamSpec decimal_param();
ParamSpec sheet_param();
void check_encoding(const StepCheck& check);

/// Returns the value of one of those parameters, or "auto" if the op does not have it.
std::string text_setting(const Params& params, std::string_view name);

/// Unpacks and decodes one of the step's files, and enters it in the record.
TextFile read_text(Context& context, const std::filesystem::path& path);
TextFile read_text(Context& context, const std::filesystem::path& path,
                   const std::string& encoding);

/// These two also take a workbook. The first reads the sheet that the parameter `sheet` names, if
/// the op has it and the file is the step's `path`, and else the first. The second then reads all
/// sheets.
TextFile read_table_file(Context& context, const std::filesystem::path& path);
std::vector<TextFile> read_all_tables(Context& context, const std::filesystem::path& path);

/// These two pass on the notes of their namesakes in io/text.
TableStart find_table(const TextFile& file, std::string_view delimiter, const IsHeader& is_header,
                      Context& context);
TableText read_table_text(Context& context, const std::filesystem::path& path,
                          const IsColumnName& expected);

}  // namespace muxflow::host
