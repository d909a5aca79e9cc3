// Draws coloured cells in labelled rows and columns.
#pragma once

#include "ops/report/plot/axes.hpp"

namespace muxflow::host::plot {

struct GridLabels {
    std::string row_title;
    std::string column_title;
    Names rows{};
    Names columns{};
};

struct HeatMap {
    GridLabels labels;
    std::string value_title;
    std::vector<double> values{};  ///< The values go row by row. NaN is grey.
};

struct CategoryGrid {
    static constexpr std::uint8_t empty = 255;

    GridLabels labels;
    std::vector<std::uint8_t> ranks{};  ///< The ranks for category_colour go row by row.
    Legend legend{};
};

/// If a value is negative, the colours part at 0.
Canvas draw(const HeatMap& chart);
Canvas draw(const CategoryGrid& chart);

}  // namespace muxflow::host::plot
