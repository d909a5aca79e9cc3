#include "op/text_input.hpp"

namespace muxflow::host {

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
    const InputFile stored = context.open(path);
    DecodedFile decoded = decode_file(stored, encoding);
    if (!decoded.warning.empty()) context.warn(decoded.warning);
    context.record(path, stored);
    stored.bytes.release(0, stored.bytes.view().size());
    return std::move(decoded.file);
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
        read_table_text(read_text(context, path), text_setting(context.params, "delimiter"),
                        expected, [](std::string_view name) { return axis_of(name).has_value(); });
    for (const std::string& note : table.notes) context.note(note);
    return table;
}

}  // namespace muxflow::host
