// An op reads tables through its parameters, and writes tables as its results.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include <muxflow/abi.h>
#include <muxflow/error.hpp>
#include <muxflow/network.hpp>

namespace muxflow {

/// These mark empty cells, whose values are not defined.
inline constexpr double no_real = std::numeric_limits<double>::quiet_NaN();
inline constexpr std::int64_t no_integer = MUXFLOW_NO_INTEGER;

class InputColumn {
public:
    InputColumn(const muxflow_column& raw, std::size_t rows) : raw_(&raw), rows_(rows) {}

    std::string_view name() const { return raw_->name; }
    bool key() const { return (raw_->flags & MUXFLOW_COLUMN_KEY) != 0; }
    bool numeric() const {
        return raw_->type == MUXFLOW_CELL_REAL || raw_->type == MUXFLOW_CELL_INTEGER;
    }

    /// Returns a cell of a numeric column, or no_real if it is empty.
    double number(std::size_t row) const {
        if (!numeric()) throw Error("the column '" + std::string(name()) + "' must hold numbers");
        if (raw_->type == MUXFLOW_CELL_REAL) return static_cast<const double*>(raw_->cells)[row];
        const std::int64_t value = static_cast<const std::int64_t*>(raw_->cells)[row];
        return value == no_integer ? no_real : static_cast<double>(value);
    }

    /// Returns the cells of a node, layer or text column. Equal texts have equal indices.
    std::span<const Index> indices() const {
        if (numeric()) throw Error("the column '" + std::string(name()) + "' must hold labels");
        return {static_cast<const Index*>(raw_->cells), rows_};
    }

    /// Returns a cell of a text column.
    std::string_view text(std::size_t row) const {
        if (raw_->type != MUXFLOW_CELL_TEXT)
            throw Error("the column '" + std::string(name()) + "' must hold text");
        const Index index = indices()[row];
        return index == no_index ? "" : raw_->texts[index];
    }

private:
    const muxflow_column* raw_;
    std::size_t rows_;
};

class InputTable {
public:
    explicit InputTable(const muxflow_table& raw) : raw_(&raw) {}

    std::size_t rows() const { return raw_->rows; }
    std::size_t columns() const { return raw_->column_count; }

    InputColumn column(std::size_t position) const {
        // A later host's columns may be longer than this header knows.
        const auto* first = reinterpret_cast<const std::byte*>(raw_->columns);
        return {*reinterpret_cast<const muxflow_column*>(first + position * raw_->columns->size),
                rows()};
    }

    /// If no column has exactly this name, one in another letter case will do.
    std::optional<InputColumn> find(std::string_view name) const {
        for (std::size_t position = 0; position < columns(); ++position) {
            if (column(position).name() == name) return column(position);
        }
        const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
        for (std::size_t position = 0; position < columns(); ++position) {
            if (std::ranges::equal(column(position).name(), name, {}, lower, lower))
                return column(position);
        }
        return std::nullopt;
    }

    /// Fails the step, naming the columns that exist, if there is none of this name.
    InputColumn operator[](std::string_view name) const {
        if (const auto found = find(name)) return *found;
        std::string message = "the table has no column '" + std::string(name) + "'; it has";
        for (std::size_t position = 0; position < columns(); ++position) {
            message.append(position == 0 ? " " : ", ").append(column(position).name());
        }
        throw Error(message);
    }

private:
    const muxflow_table* raw_;
};

/// A ResultTable is one of the op's declared tables. The host owns the cells; they start empty.
class ResultTable {
public:
    ResultTable(const muxflow_call& call, const muxflow_result_service& service, std::string name)
        : call_(&call), service_(&service), name_(std::move(name)) {}

    std::span<double> reals(const char* column) const {
        return cells<double>(column, MUXFLOW_CELL_REAL);
    }
    std::span<std::int64_t> integers(const char* column) const {
        return cells<std::int64_t>(column, MUXFLOW_CELL_INTEGER);
    }
    std::span<Index> nodes(const char* column) const {
        return cells<Index>(column, MUXFLOW_CELL_NODE);
    }
    std::span<Index> layers(const char* column) const {
        return cells<Index>(column, MUXFLOW_CELL_LAYER);
    }

    /// These set single cells, by default in the first row, which is a summary's only one.
    void set_real(const char* column, double value) const { reals(column)[0] = value; }
    template <class Integer>
    void set_integer(const char* column, Integer value) const {
        integers(column)[0] = static_cast<std::int64_t>(value);
    }
    void set_text(const char* column, const std::string& text, std::size_t row = 0) const {
        detail::check(service_->set_text(call_, name_.c_str(), column, row, text.c_str()));
    }

private:
    template <class Cell>
    std::span<Cell> cells(const char* column, std::uint32_t type) const {
        std::uint64_t rows = 0;
        void* first = detail::check(service_->cells(call_, name_.c_str(), column, type, &rows));
        return {static_cast<Cell*>(first), rows};
    }

    const muxflow_call* call_;
    const muxflow_result_service* service_;
    std::string name_;
};

}  // namespace muxflow
