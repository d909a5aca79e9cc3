// A table has typed columns. Once a step has given it, it is shared and never changed.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "base/labels.hpp"

namespace muxflow::host {

/// These values mark empty cells. In a column of labels, no_index does.
inline constexpr double no_real = std::numeric_limits<double>::quiet_NaN();
inline constexpr std::int64_t no_integer = std::numeric_limits<std::int64_t>::min();

using RealCells = std::vector<double>;
using IntegerCells = std::vector<std::int64_t>;

/// These cells hold nodes, layers or other text: each is a position in `labels`.
struct LabelCells {
    Labels labels;
    std::vector<Index> codes;
};

/// The role says what a column is to a reader.
enum class ColumnRole {
    value,
    key,    ///< The key columns together tell the rows apart.
    group,  ///< The column names a group, and is not an amount.
};

struct Column {
    std::string name;
    ColumnRole role = ColumnRole::value;
    std::variant<RealCells, IntegerCells, LabelCells> cells;

    bool key() const { return role == ColumnRole::key; }
    bool numeric() const { return !std::holds_alternative<LabelCells>(cells); }
    std::size_t size() const;
    /// Returns no_real for an empty cell or a label.
    double number(std::size_t row) const;
    /// Appends a number in its shortest exact form, and nothing for an empty cell.
    void append_text(std::size_t row, std::string& out) const;
    std::string text(std::size_t row) const;
    /// Returns the given rows, in that order; no_row gives an empty cell.
    Column take(const std::vector<std::size_t>& rows) const;
};

inline constexpr std::size_t no_row = std::numeric_limits<std::size_t>::max();

struct Table {
    std::size_t rows = 0;
    std::vector<Column> columns;

    Names key_names() const;
};

using SharedTable = std::shared_ptr<const Table>;

/// Returns the labels in order, each `run` times in a row, over and over until `rows` are filled.
Column key_column(std::string name, Labels labels, std::size_t rows, std::size_t run = 1);

}  // namespace muxflow::host
