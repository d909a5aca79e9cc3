#include "ops/export/csv_writer.hpp"

#include "io/paths.hpp"
#include "io/text/formula_guard.hpp"
#include "ops/export/writing.hpp"

namespace muxflow::host {
namespace {

/// Quotes also protect what a reader would trim, take for a comment, or take for another delimiter.
bool needs_quotes(std::string_view label) {
    const auto special = [](char c) {
        return c == ',' || c == ';' || c == '\t' || c == '"' || c == '\n' || c == '\r';
    };
    return std::ranges::any_of(label, special) || trim(label) != label || label.starts_with('#');
}

std::string delimited(const Names& cells, char delimiter) {
    std::string text;
    for (const std::string& cell : cells) {
        append_csv_label(cell, text);
        text += delimiter;
    }
    return text;
}

void append_row(std::string_view leading, const Table& table, std::size_t row, char delimiter,
                std::string& out) {
    const std::size_t start = out.size();
    out += leading;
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
    out += out.size() == start ? "\"\"\n" : "\n";  // Readers would skip a blank line.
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
    const std::string extension = lowercase_extension(check.params.text("path"));
    if (contains(Names{".xlsx", ".xls", ".ods", ".gz", ".zst", ".zip", ".json", ".parquet"},
                 extension)) {
        check.error("path", fmt::format("this step writes plain text, not {}; end the name in .csv",
                                        extension));
    }
}

void write_csv(const SweepTable& runs, char delimiter, OutputFile& file) {
    bool first = true;
    runs.for_each([&](const Value::Map& settings, const Table& table) {
        if (std::exchange(first, false)) {
            std::string header = delimited(names_of(settings), delimiter) +
                                 delimited(names_of(table.columns), delimiter);
            header.back() = '\n';
            file.write(header);
        }
        Names cells;
        for (const Field& setting : settings) cells.push_back(to_plain_text(setting.value));
        const std::string leading = delimited(cells, delimiter);
        write_items(file, table.rows, [&](std::size_t row, std::string& out) {
            append_row(leading, table, row, delimiter, out);
        });
    });
}

}  // namespace muxflow::host
