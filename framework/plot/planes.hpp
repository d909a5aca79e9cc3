// Layers as planes, one above the other, on which each node has one place.
#pragma once

#include "plot/axes.hpp"
#include "plot/layout.hpp"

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
    using Link = std::pair<Pair, Pair>;

    Names labels{};               ///< The first few are written where they find room.
    std::vector<Point> places{};  ///< In the unit square, with y upwards.
    std::vector<Plane> planes{};
    std::vector<Link> links{};
    std::vector<Link> ties{};  ///< Fainter.
    Legend sizes{};
    Legend colours{};
};

Canvas draw(const Planes& chart);

}  // namespace muxflow::host::plot
