// A ColumnBuilder collects cells from several tables into one column.
#pragma once

#include <string>
#include <string_view>

#include "data/table/table.hpp"

namespace muxflow::host {

/// The column holds numbers if all its cells came as numbers, and else their text.
class ColumnBuilder {
public:
    ColumnBuilder(std::string name, ColumnRole role) : name_(std::move(name)), role_(role) {}

    void add(std::string_view text, bool is_number);
    void add(const Column& column, std::size_t row) { add(column.text(row), column.numeric()); }
    Column finish();

private:
    std::string name_;
    ColumnRole role_;
    LabelCollector texts_;
    std::vector<Index> codes_;
    bool numeric_ = true;
};

}  // namespace muxflow::host
