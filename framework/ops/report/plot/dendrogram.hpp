// Draws a tree of merges, with its leaves on the left.
#pragma once

#include "ops/report/plot/axes.hpp"

namespace muxflow::host::plot {

struct Dendrogram {
    /// Joins the groups that hold these two leaves.
    struct Merge {
        std::size_t first;
        std::size_t second;
        double height;
    };

    std::string leaf_title;
    std::string height_title;
    Names leaves{};
    std::vector<Merge> merges{};
};

Canvas draw(const Dendrogram& chart);

}  // namespace muxflow::host::plot
