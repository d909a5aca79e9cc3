// Draws curves, with a band for their spread.
#pragma once

#include <optional>

#include "ops/report/plot/axes.hpp"

namespace muxflow::host::plot {

struct Sample {
    double x;
    double y;
    double spread = NAN;  ///< The spread reaches to both sides of y.
};

struct Curve {
    Colour colour;
    std::vector<Sample> samples{};  ///< The samples may come in any order.
    std::vector<Sample> cloud{};    ///< These are the single values behind the samples.
    bool thin = false;              ///< One curve among many is thin.
};

struct Mark {
    double x;
    std::string label;
};

struct Curves {
    std::string x_title;
    std::string y_title;
    std::vector<Curve> curves{};
    std::optional<Mark> mark{};
    Legend legend{};
};

/// The x axis is logarithmic if that spaces the samples much more evenly.
Canvas draw(const Curves& chart);

}  // namespace muxflow::host::plot
