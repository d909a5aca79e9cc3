// Scales, axes and legends. A plot's own area has its top left corner at (0, 0).
#pragma once

#include "base/strings.hpp"
#include "ops/report/plot/canvas.hpp"

namespace muxflow::host::plot {

/// The usual size of that area.
inline constexpr Point plot_size{340, 200};

/// Others are left out of a plot.
inline bool drawable(double value) {
    return std::abs(value) < 1e300;
}

struct Range {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    bool whole = true;  ///< Whether all values are whole numbers.

    void include(double value);
    bool empty() const { return low > high; }
};

class Scale {
public:
    /// A linear one reaches from tick to tick. With values down to 0 it is always linear.
    Scale(Range range, double length, bool logarithmic = false);

    /// Lets it end with `range`, and not at the next tick.
    void tighten(const Range& range);

    /// From 0 to length().
    double operator()(double value) const;
    double length() const { return length_; }
    const Range& range() const { return range_; }
    const std::vector<double>& ticks() const { return ticks_; }

private:
    void set_linear_ticks();
    void set_logarithmic_ticks();

    Range range_;
    double length_;
    bool logarithmic_;
    std::vector<double> ticks_;
};

std::string tick_text(double value);

/// Below an area of that height, with a grid across it.
void draw_x_axis(Canvas& canvas, const Scale& scale, double height, std::string_view title);
/// Values rise upwards.
void draw_y_axis(Canvas& canvas, const Scale& scale, double width, std::string_view title);

/// Left of the area, one for each row from the top, or as many as fit.
void draw_row_labels(Canvas& canvas, const Names& labels, double pitch, std::string_view title);
/// Below it, and on their side if they must.
void draw_column_labels(Canvas& canvas, const Names& labels, double pitch, double height,
                        std::string_view title);

struct LegendEntry {
    std::string name;
    Colour colour;
    double radius = 0;  ///< For a dot in place of a square.
};

struct Legend {
    std::string title{};
    std::vector<LegendEntry> entries{};
};

/// Below all that is drawn so far.
void draw_legend(Canvas& canvas, const Legend& legend);

}  // namespace muxflow::host::plot
