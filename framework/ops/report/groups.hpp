// Reads a column that names groups, such as communities, and gives each group one colour in all
// plots.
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
    std::vector<Index> ranks;  ///< Each row has its group's rank, or no_index.
};

}  // namespace muxflow::host::report
