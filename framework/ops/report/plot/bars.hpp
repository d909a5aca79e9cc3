// Draws bars from left to right, one below the other, and histograms.
#pragma once

#include "ops/report/plot/axes.hpp"

namespace muxflow::host::plot {

struct Bar {
    struct Part {
        double value;
        Colour colour;
        std::string name{};
    };

    std::string label;
    std::vector<Part> parts;  ///< The parts lie end to end.
    double spread = NAN;      ///< The spread reaches to both sides of the end.
};

struct Bars {
    std::string label_title;
    std::string value_title;
    std::vector<Bar> bars{};
    Legend legend{};
};

struct Histogram {
    std::string value_title;
    std::string count_title;
    std::vector<double> values;
};

Canvas draw(const Bars& chart);
/// Both axes turn logarithmic where the values have a long tail.
Canvas draw(const Histogram& chart);

}  // namespace muxflow::host::plot
