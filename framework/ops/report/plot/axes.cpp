#include "ops/report/plot/axes.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "ops/report/plot/colours.hpp"

namespace muxflow::host::plot {
namespace {

constexpr double gap = 6;
constexpr double label_size = 11;

/// Rounds up to the next of 1, 2, 5, 10, 20, ...
double round_step(double at_least) {
    const double power = std::pow(10, std::floor(std::log10(at_least)));
    for (const double factor : {1, 2, 5}) {
        if (factor * power >= at_least * (1 - 1e-9)) return factor * power;
    }
    return 10 * power;
}

/// Returns n such that every nth label fits where rows are `pitch` apart.
std::size_t label_stride(double pitch) {
    return static_cast<std::size_t>(std::ceil((label_size + 1.9) / pitch));
}

std::string title_for(std::string_view title, double pitch) {
    const std::size_t stride = label_stride(pitch);
    return std::string(title) + (stride > 1 ? " (1 in " + format_count(stride) + " is named)" : "");
}

void draw_side_title(Canvas& canvas, double height, std::string_view title) {
    canvas.text({canvas.bounds().left - 2 * gap, height / 2}, title,
                {.anchor = Anchor::middle, .upwards = true});
}

void draw_bottom_title(Canvas& canvas, Point below, std::string_view title) {
    canvas.text({below.x, below.y + 2 * gap}, title, {.anchor = Anchor::middle});
}

}  // namespace

void Range::include(double value) {
    if (!drawable(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
    whole = whole && value == std::floor(value);
}

Scale::Scale(Range range, double length, bool logarithmic)
    : range_(range.empty() ? Range{0, 1} : range),
      length_(length),
      logarithmic_(logarithmic && range_.low > 0) {
    const double size = std::max(std::abs(range_.low), std::abs(range_.high));
    if (size < 1e-280) {
        range_ = {0, 1};
        logarithmic_ = false;
    } else if (range_.high - range_.low < 1e-9 * size) {
        range_ = {range_.low - size / 10, range_.high + size / 10, range_.whole};
    }
    logarithmic_ ? set_logarithmic_ticks() : set_linear_ticks();
}

void Scale::set_linear_ticks() {
    const Range data = range_;
    double step = round_step(std::max((data.high - data.low) * 42 / length_, data.whole ? 1. : 0.));
    for (bool crowded = true; crowded; step = round_step(step * 1.5)) {
        const double first = std::floor(data.low / step + 1e-9);
        const auto steps = static_cast<int>(std::ceil(data.high / step - 1e-9) - first);
        ticks_.clear();
        for (int k = 0; k <= std::max(steps, 1); ++k) ticks_.push_back((first + k) * step);
        crowded = steps > 2 && std::ranges::any_of(ticks_, [&](double tick) {
                      return width_of(tick_text(tick)) + gap > length_ / steps;
                  });
    }
    range_ = {ticks_.front(), ticks_.back(), data.whole};
}

void Scale::set_logarithmic_ticks() {
    const double decades = std::log10(range_.high) - std::log10(range_.low);
    const int stride = static_cast<int>(decades * 55 / length_) + 1;
    const auto last = static_cast<int>(std::floor(std::log10(range_.high) + 1e-9));
    for (auto power = static_cast<int>(std::floor(std::log10(range_.low))); power <= last;
         ++power) {
        for (const double factor : {1, 3}) {
            const double tick = factor * std::pow(10, power);
            const bool inside = tick >= range_.low * (1 - 1e-9) && tick <= range_.high * (1 + 1e-9);
            if (inside && power % stride == 0 && (factor == 1 || decades * 110 < length_))
                ticks_.push_back(tick);
        }
    }
}

void Scale::tighten(const Range& range) {
    if (range.high - range.low < (range_.high - range_.low) / 2) return;  // it was padded
    range_ = range;
    std::erase_if(ticks_, [&](double tick) { return tick < range.low || tick > range.high; });
}

double Scale::operator()(double value) const {
    const auto place = [&](double v) { return logarithmic_ ? std::log(v) : v; };
    value = std::clamp(value, range_.low, range_.high);
    return (place(value) - place(range_.low)) / (place(range_.high) - place(range_.low)) * length_;
}

std::string tick_text(double value) {
    return short_number(value, 12);
}

void draw_x_axis(Canvas& canvas, const Scale& scale, double height, std::string_view title) {
    for (const double tick : scale.ticks()) {
        canvas.line({scale(tick), 0}, {scale(tick), height}, {pale});
        canvas.line({scale(tick), height}, {scale(tick), height + 4});
        canvas.text({scale(tick), height + 14}, tick_text(tick), {Anchor::middle, label_size});
    }
    canvas.line({0, height}, {scale.length(), height});
    draw_bottom_title(canvas, {scale.length() / 2, height + 21}, title);
}

void draw_y_axis(Canvas& canvas, const Scale& scale, double width, std::string_view title) {
    for (const double tick : scale.ticks()) {
        const double y = scale.length() - scale(tick);
        canvas.line({0, y}, {width, y}, {pale});
        canvas.line({-4, y}, {0, y});
        canvas.text({-7, y}, tick_text(tick), {Anchor::end, label_size});
    }
    canvas.line({0, 0}, {0, scale.length()});
    draw_side_title(canvas, scale.length(), title);
}

void draw_row_labels(Canvas& canvas, const Names& labels, double pitch, std::string_view title) {
    canvas.line({0, 0}, {0, 0});
    for (std::size_t row = 0; row < labels.size(); row += label_stride(pitch))
        canvas.text({-gap, (static_cast<double>(row) + 0.5) * pitch}, labels[row],
                    {Anchor::end, label_size});
    draw_side_title(canvas, static_cast<double>(labels.size()) * pitch, title_for(title, pitch));
}

void draw_column_labels(Canvas& canvas, const Names& labels, double pitch, double height,
                        std::string_view title) {
    const bool level = std::ranges::all_of(
        labels, [&](const std::string& label) { return width_of(label) + 2 < pitch; });
    const TextStyle style{level ? Anchor::middle : Anchor::end, label_size, !level};
    double bottom = height;
    for (std::size_t column = 0; column < labels.size(); column += label_stride(pitch)) {
        const Point at{(static_cast<double>(column) + 0.5) * pitch,
                       height + (level ? 2 * gap : gap)};
        canvas.text(at, labels[column], style);
        bottom = std::max(bottom, box_of(at, labels[column], style).bottom);
    }
    draw_bottom_title(canvas, {static_cast<double>(labels.size()) * pitch / 2, bottom},
                      title_for(title, pitch));
}

void draw_legend(Canvas& canvas, const Legend& legend) {
    constexpr double line_height = 18;
    if (legend.entries.empty()) return;
    const Box above = canvas.bounds();
    const double right = std::max(above.right, above.left + plot_size.x);
    const TextStyle heading{.size = label_size, .bold = true};
    Point at{above.left, above.bottom + line_height};
    canvas.text(at, legend.title, heading);
    at.x += width_of(legend.title, heading) + gap;
    for (const LegendEntry& entry : legend.entries) {
        const double mark = std::max(10.0, 2 * entry.radius);
        const double width = mark + 4 + width_of(entry.name, {.size = label_size});
        if (at.x + width > right) at = {above.left, at.y + line_height};
        if (entry.radius > 0) {
            canvas.dot({at.x + mark / 2, at.y}, entry.radius, entry.colour);
        } else {
            canvas.rectangle({at.x, at.y - 5, at.x + mark, at.y + 5}, entry.colour);
        }
        canvas.text({at.x + mark + 4, at.y}, entry.name, {.size = label_size});
        at.x += width + 2 * gap;
    }
}

}  // namespace muxflow::host::plot
