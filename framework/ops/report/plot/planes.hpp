// Draws layers as planes, one above the other, on which each node has one place.
#pragma once

#include "ops/report/plot/axes.hpp"
#include "ops/report/plot/layout.hpp"

namespace muxflow::host::plot {

struct Planes {
    struct Dot {
        std::size_t node;
        double radius;
        Colour colour;
    };
    struct Plane {
        std::string title;
        std::vector<Dot> dots{};
        std::vector<Pair> edges{};
    };
    /// Each end is a plane and a node.
    using InterlayerEdge = std::pair<Pair, Pair>;

    Names labels{};               ///< The first few are written where they find room.
    std::vector<Point> places{};  ///< Places lie in the unit square, with y upwards.
    std::vector<Plane> planes{};
    std::vector<InterlayerEdge> interlayer{};
    std::vector<InterlayerEdge> coupling{};  ///< The coupling is drawn fainter.
    Legend sizes{};
    Legend colours{};
};

Canvas draw(const Planes& chart);

}  // namespace muxflow::host::plot
