// A column that names groups, such as communities, with one colour for each in all plots.
#pragma once

#include "ops/report/plot/axes.hpp"
#include "ops/report/table_view.hpp"

namespace muxflow::host::report {

/// Groups are ranked by falling size. Rows that the table's mask leaves out belong to none.
struct Groups {
    Groups(const TableView& view, const Column& column);

    plot::Legend legend() const;

    std::string title;
    Names names;
    std::vector<std::size_t> sizes;
    std::vector<Index> ranks;  ///< For each row; no_index for none.
};

}  // namespace muxflow::host::report
