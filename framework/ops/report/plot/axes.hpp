// Draws scales, axes and legends. A plot's own area has its top left corner at (0, 0).
#pragma once

#include "base/strings.hpp"
#include "ops/report/plot/canvas.hpp"

namespace muxflow::host::plot {

/// This is the usual size of that area.
inline constexpr Point plot_size{340, 200};

/// A plot leaves out values that are not drawable.
inline bool drawable(double value) {
    return std::abs(value) < 1e300;
}

struct Range {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    bool whole = true;  ///< This tells whether all values are whole numbers.

    void include(double value);
    bool empty() const { return low > high; }
};

class Scale {
public:
    /// A linear scale reaches from tick to tick. A scale with values down to 0 is always linear.
    Scale(Range range, double length, bool logarithmic = false);

    /// Lets the scale end with `range`, and not at the next tick.
    void tighten(const Range& range);

    /// Maps a value to a position from 0 to length().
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

/// Draws the axis below an area of that height, with a grid across it.
void draw_x_axis(Canvas& canvas, const Scale& scale, double height, std::string_view title);
/// Values rise upwards.
void draw_y_axis(Canvas& canvas, const Scale& scale, double width, std::string_view title);

/// Draws labels left of the area: one for each row from the top, or as many as fit.
void draw_row_labels(Canvas& canvas, const Names& labels, double pitch, std::string_view title);
/// Draws labels below the area, and turns them on their side if they do not fit.
void draw_column_labels(Canvas& canvas, const Names& labels, double pitch, double height,
                        std::string_view title);

struct LegendEntry {
    std::string name;
    Colour colour;
    double radius = 0;  ///< A radius gives a dot in place of a square.
};

struct Legend {
    std::string title{};
    std::vector<LegendEntry> entries{};
};

/// Draws the legend below all that is drawn so far.
void draw_legend(Canvas& canvas, const Legend& legend);

}  // namespace muxflow::host::plot
