#include "export/csv_writer.hpp"

#include "support/parallel.hpp"
#include "table/formula_guard.hpp"

namespace muxflow::host {
namespace {

/// Also quotes what a reader would trim, take for a comment, or take for another delimiter.
bool needs_quotes(std::string_view label) {
    const auto special = [](char c) {
        return c == ',' || c == ';' || c == '\t' || c == '"' || c == '\n' || c == '\r';
    };
    return std::ranges::any_of(label, special) || label.starts_with(' ') || label.ends_with(' ') ||
           label.starts_with('#');
}

void append_label(std::string_view label, std::string& out) {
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

void append_row(const Table& table, std::size_t row, char delimiter, std::string& out) {
    const std::size_t start = out.size();
    for (const Column& column : table.columns) {
        const auto* cells = std::get_if<LabelCells>(&column.cells);
        if (cells == nullptr) {
            column.append_text(row, out);
        } else if (cells->codes[row] != no_index) {
            append_label((*cells->labels)[cells->codes[row]], out);
        }
        out += delimiter;
    }
    out.pop_back();
    out += out.size() == start ? "\"\"\n" : "\n";  // readers skip a blank line
}

}  // namespace

void write_csv(const Table& table, char delimiter, OutputFile& file) {
    std::string header;
    for (const Column& column : table.columns) {
        append_label(column.name, header);
        header += delimiter;
    }
    header.back() = '\n';
    file.write(header);

    // Threads format one wave of blocks at a time, so the text is never all in memory.
    constexpr std::size_t grain = 8192;
    Names wave(4 * worker_count());
    for (std::size_t first = 0; first < table.rows; first += grain * wave.size()) {
        for_blocks(std::min(grain * wave.size(), table.rows - first), grain,
                   [&](std::size_t begin, std::size_t end) {
                       std::string text;
                       for (std::size_t row = begin; row < end; ++row)
                           append_row(table, first + row, delimiter, text);
                       wave[begin / grain] = std::move(text);
                   });
        for (std::string& text : wave) file.write(std::exchange(text, {}));
    }
}

}  // namespace muxflow::host
