// Decides where the nodes of a small graph go.
#pragma once

#include "ops/report/plot/canvas.hpp"

namespace muxflow::host::plot {

using Pair = std::pair<std::size_t, std::size_t>;

/// Edges pull and nodes push (Fruchterman and Reingold, 1991), from a fixed start. An edge that is
/// listed several times pulls harder. Each of 250 rounds costs O(nodes² + edges).
std::vector<Point> force_layout(std::size_t nodes, const std::vector<Pair>& edges);

/// Stretches the points to fill the unit square.
std::vector<Point> fitted(std::vector<Point> points);

}  // namespace muxflow::host::plot
