#include "export/csv_writer.hpp"

#include "export/writing.hpp"
#include "table/formula_guard.hpp"

namespace muxflow::host {
namespace {

/// Also quotes what a reader would trim, take for a comment, or take for another delimiter.
bool needs_quotes(std::string_view label) {
    const auto special = [](char c) {
        return c == ',' || c == ';' || c == '\t' || c == '"' || c == '\n' || c == '\r';
    };
    return std::ranges::any_of(label, special) || trim(label) != label || label.starts_with('#');
}

void append_row(const Table& table, std::size_t row, char delimiter, std::string& out) {
    const std::size_t start = out.size();
    for (const Column& column : table.columns) {
        const auto* cells = std::get_if<LabelCells>(&column.cells);
        if (cells == nullptr) {
            column.append_text(row, out);
        } else if (cells->codes[row] != no_index) {
            append_csv_label((*cells->labels)[cells->codes[row]], out);
        }
        out += delimiter;
    }
    out.pop_back();
    out += out.size() == start ? "\"\"\n" : "\n";  // readers skip a blank line
}

}  // namespace

void append_csv_label(std::string_view label, std::string& out) {
    const bool quoted = needs_quotes(label);
    if (quoted) out += '"';
    if (needs_formula_guard(label)) out += '\'';
    if (!quoted) {
        out += label;
        return;
    }
    for (const char c : label) out.append(c == '"' ? 2 : 1, c);
    out += '"';
}

void check_plain_text_path(const StepCheck& check) {
    const std::string extension =
        lowercase(std::filesystem::path(check.params.text("path")).extension().string());
    if (contains(Names{".xlsx", ".xls", ".ods", ".gz", ".zst", ".zip", ".json", ".parquet"},
                 extension)) {
        check.fault("path", fmt::format("this step writes plain text, not {}; end the name in .csv",
                                        extension));
    }
}

void write_csv(const Table& table, char delimiter, OutputFile& file) {
    std::string header;
    for (const Column& column : table.columns) {
        append_csv_label(column.name, header);
        header += delimiter;
    }
    header.back() = '\n';
    file.write(header);

    write_items(file, table.rows,
                [&](std::size_t row, std::string& out) { append_row(table, row, delimiter, out); });
}

}  // namespace muxflow::host
