#include "op/text_input.hpp"

#include "io/workbook.hpp"

namespace muxflow::host {
namespace {

TextFile decode_and_record(Context& context, const std::filesystem::path& path,
                           const InputFile& stored, const std::string& encoding) {
    DecodedFile decoded = decode_file(stored, encoding);
    if (!decoded.warning.empty()) context.warn(decoded.warning);
    context.record(path, stored);
    stored.bytes.release(0, stored.bytes.view().size());
    return std::move(decoded.file);
}

std::vector<TextFile> read_tables(Context& context, const std::filesystem::path& path,
                                  const std::string* sheet, bool all_sheets) {
    const InputFile stored = context.open(path);
    if (!is_workbook(stored)) {
        if (sheet != nullptr) throw Error("{} is no workbook; leave out 'sheet'", stored.name);
        return {decode_and_record(context, path, stored, text_setting(context.params, "encoding"))};
    }
    const Workbook workbook(stored);
    Names sheets = sheet != nullptr ? Names{workbook.find_sheet(*sheet)} : workbook.filled_sheets();
    if (sheets.size() > 1 && !all_sheets) {
        context.warn(fmt::format(
            "{} has the sheets {}, and the first was read; {}", stored.name, list_of(sheets, "and"),
            "name one in 'sheet', or where there is no such parameter save it on its own"));
        sheets.resize(1);
    }
    std::vector<TextFile> tables;
    for (const std::string& name : sheets) tables.push_back(workbook.sheet_text(name));
    context.record(path, stored);
    return tables;
}

}  // namespace

ParamSpec sheet_param() {
    return {.name = "sheet",
            .help = "In a workbook (.xlsx), the sheet's name or its number from 1."};
}

ParamSpec encoding_param() {
    return {.name = "encoding",
            .help = "Such as utf-8, utf-16, windows-1252 or any other that iconv knows.",
            .default_value = {"auto"}};
}

void check_encoding(const StepCheck& check) {
    const std::string& encoding = check.params.text("encoding");
    if (!encoding_is_known(encoding))
        check.error("encoding", fmt::format("unknown encoding '{}'; 'iconv -l' lists the names",
                                            printable(encoding)));
}

ParamSpec delimiter_param() {
    return choice_param("delimiter",
                        "What separates the fields. A space stands for any run of spaces and tabs.",
                        {"auto", ",", ";", "\t", " ", "|"});
}

ParamSpec decimal_param() {
    return choice_param("decimal",
                        "The decimal mark. It is needed only where 1,234 could mean two things.",
                        {"auto", ".", ","});
}

std::string text_setting(const Params& params, std::string_view name) {
    const auto* given = params.find<std::string>(name);
    return given != nullptr ? *given : "auto";
}

TextFile read_text(Context& context, const std::filesystem::path& path) {
    return read_text(context, path, text_setting(context.params, "encoding"));
}

TextFile read_text(Context& context, const std::filesystem::path& path,
                   const std::string& encoding) {
    return decode_and_record(context, path, context.open(path), encoding);
}

TextFile read_table_file(Context& context, const std::filesystem::path& path) {
    const auto* own_path = context.params.find<std::string>("path");
    return read_tables(context, path,
                       own_path != nullptr && path == *own_path
                           ? context.params.find<std::string>("sheet")
                           : nullptr,
                       false)
        .front();
}

std::vector<TextFile> read_all_tables(Context& context, const std::filesystem::path& path) {
    return read_tables(context, path, context.params.find<std::string>("sheet"), true);
}

TableStart find_table(const TextFile& file, std::string_view delimiter, const IsHeader& is_header,
                      Context& context) {
    TableStart start = find_table(file, delimiter, is_header);
    for (const std::string& note : start.notes) context.note(note);
    return start;
}

TableText read_table_text(Context& context, const std::filesystem::path& path,
                          const IsColumnName& expected) {
    TableText table =
        read_table_text(read_table_file(context, path), text_setting(context.params, "delimiter"),
                        expected, [](std::string_view name) { return axis_of(name).has_value(); });
    for (const std::string& note : table.notes) context.note(note);
    return table;
}

}  // namespace muxflow::host
