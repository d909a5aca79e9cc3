#include "data/table/table.hpp"

#include <array>

#include <fmt/compile.h>

namespace muxflow::host {
namespace {

template <class Cell>
std::vector<Cell> take_cells(const std::vector<Cell>& cells, const std::vector<std::size_t>& rows,
                             Cell empty) {
    std::vector<Cell> taken(rows.size());
    std::ranges::transform(rows, taken.begin(),
                           [&](std::size_t row) { return row == no_row ? empty : cells[row]; });
    return taken;
}

template <class Number>
void append_number(Number value, std::string& out) {
    std::array<char, 32> digits{};
    out.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value));
}

}  // namespace

std::size_t Column::size() const {
    if (const auto* reals = std::get_if<RealCells>(&cells)) return reals->size();
    if (const auto* integers = std::get_if<IntegerCells>(&cells)) return integers->size();
    return std::get<LabelCells>(cells).codes.size();
}

double Column::number(std::size_t row) const {
    if (const auto* reals = std::get_if<RealCells>(&cells)) return (*reals)[row];
    const auto* integers = std::get_if<IntegerCells>(&cells);
    return integers == nullptr || (*integers)[row] == no_integer
               ? no_real
               : static_cast<double>((*integers)[row]);
}

void Column::append_text(std::size_t row, std::string& out) const {
    if (const auto* reals = std::get_if<RealCells>(&cells)) {
        // Adding 0.0 turns -0 into 0.
        if (!std::isnan((*reals)[row])) append_number((*reals)[row] + 0.0, out);
    } else if (const auto* integers = std::get_if<IntegerCells>(&cells)) {
        if ((*integers)[row] != no_integer) append_number((*integers)[row], out);
    } else if (const auto& texts = std::get<LabelCells>(cells); texts.codes[row] != no_index) {
        out += (*texts.labels)[texts.codes[row]];
    }
}

std::string Column::text(std::size_t row) const {
    std::string out;
    append_text(row, out);
    return out;
}

Column Column::take(const std::vector<std::size_t>& rows) const {
    if (const auto* reals = std::get_if<RealCells>(&cells))
        return {name, role, take_cells(*reals, rows, no_real)};
    if (const auto* integers = std::get_if<IntegerCells>(&cells))
        return {name, role, take_cells(*integers, rows, no_integer)};
    const auto& texts = std::get<LabelCells>(cells);
    return {name, role, LabelCells{texts.labels, take_cells(texts.codes, rows, no_index)}};
}

Names Table::key_names() const {
    Names names;
    for (const Column& column : columns) {
        if (column.key()) names.push_back(column.name);
    }
    return names;
}

Column key_column(std::string name, Labels labels, std::size_t rows, std::size_t run) {
    std::vector<Index> codes(rows);
    Index code = 0;
    for (std::size_t row = 0; row < rows; row += run) {
        std::fill_n(&codes[row], std::min(run, rows - row), code);
        if (++code == labels->size()) code = 0;
    }
    return {std::move(name), ColumnRole::key, LabelCells{std::move(labels), std::move(codes)}};
}

}  // namespace muxflow::host
