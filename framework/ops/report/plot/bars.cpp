#include "ops/report/plot/bars.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/numbers.hpp"
#include "ops/report/plot/colours.hpp"

namespace muxflow::host::plot {
namespace {

double end_of(const Bar& bar) {
    double end = 0;
    for (const Bar::Part& part : bar.parts) end += part.value;
    return end;
}

void draw_bar(Canvas& canvas, const Bar& bar, const Scale& scale, double middle) {
    constexpr double half = 6;
    double start = 0;
    for (const Bar::Part& part : bar.parts) {
        const double from = scale(start);
        const double to = scale(start += part.value);
        if (from == to) continue;
        canvas.rectangle({std::min(from, to), middle - half, std::max(from, to), middle + half},
                         part.colour,
                         fmt::format("{}: {}", part.name.empty() ? bar.label : part.name,
                                     short_number(part.value)));
    }
    if (!(bar.spread > 0)) return;
    const double low = scale(start - bar.spread);
    const double high = scale(start + bar.spread);
    canvas.segments({{{low, middle}, {high, middle}},
                     {{low, middle - 3}, {low, middle + 3}},
                     {{high, middle - 3}, {high, middle + 3}}},
                    {});
}

/// A tail is long if no value is negative, and the largest is far beyond the median of those above
/// 0.
bool has_long_tail(const std::vector<double>& sorted) {
    if (sorted.empty() || sorted.front() < 0 || sorted.back() <= 0) return false;
    const auto positive = std::ranges::upper_bound(sorted, 0.0);
    return sorted.back() > 15 * positive[(sorted.end() - positive - 1) / 2];
}

/// A bin of whole numbers ends half way to the next.
std::vector<double> bin_borders(const Range& range, bool logarithmic) {
    constexpr double bins = 25;
    std::vector<double> borders{range.whole ? range.low - 0.5 : range.low};
    const double span = std::max({range.high - range.low, std::abs(range.high) * 1e-6, 1e-250});
    const double width = range.whole ? std::ceil(span / bins) : span / bins * (1 + 1e-9);
    const double factor =
        logarithmic ? std::exp((std::log(range.high) - std::log(range.low)) / bins + 1e-9) : 1;
    while (borders.back() <= range.high) {
        const double grown = borders.back() * factor;
        const double next = range.whole ? std::floor(grown + 0.5) + 0.5 : grown;
        borders.push_back(logarithmic ? std::max(next, std::nextafter(borders.back(), HUGE_VAL))
                                      : borders.back() + width);
    }
    return borders;
}

}  // namespace

Canvas draw(const Bars& chart) {
    constexpr double pitch = 17;
    Range range{0, 0};
    Names labels;
    for (const Bar& bar : chart.bars) {
        for (const double offset : {0.0, bar.spread, -bar.spread})
            range.include(end_of(bar) + offset);
        labels.push_back(bar.label);
    }
    Canvas canvas;
    const Scale scale(range, plot_size.x - 40);
    const double height = pitch * static_cast<double>(labels.size());
    draw_row_labels(canvas, labels, pitch, chart.label_title);
    draw_x_axis(canvas, scale, height + 2, chart.value_title);
    for (std::size_t row = 0; row < labels.size(); ++row) {
        if (drawable(end_of(chart.bars[row])))
            draw_bar(canvas, chart.bars[row], scale, (static_cast<double>(row) + 0.5) * pitch);
    }
    draw_legend(canvas, chart.legend);
    return canvas;
}

Canvas draw(const Histogram& chart) {
    std::vector<double> values = chart.values;
    std::erase_if(values, [](double value) { return !drawable(value); });
    std::ranges::sort(values);
    const bool logarithmic = has_long_tail(values);
    const std::size_t zeros = logarithmic ? std::erase(values, 0.0) : 0;
    Range range;
    for (const double value : values) range.include(value);
    const std::vector<double> borders =
        bin_borders(range.empty() ? Range{0, 0} : range, logarithmic);

    std::vector<double> counts;
    Range count_range{logarithmic ? 0.5 : 0, 1};
    for (std::size_t bin = 0; bin + 1 < borders.size(); ++bin) {
        counts.push_back(static_cast<double>(std::ranges::lower_bound(values, borders[bin + 1]) -
                                             std::ranges::lower_bound(values, borders[bin])));
        count_range.high = std::max(count_range.high, counts.back());
    }
    Canvas canvas;
    const double end = range.whole ? borders.back() : std::max(range.high, borders[1]);
    Scale x({borders.front(), end, range.whole}, plot_size.x, logarithmic);
    if (range.whole) x.tighten({borders.front(), end});
    const Scale y(count_range, plot_size.y, logarithmic);
    draw_y_axis(canvas, y, x.length(), chart.count_title);
    draw_x_axis(canvas, x, y.length(),
                chart.value_title + (zeros > 0 ? ", without " + counted(zeros, "zero") : ""));
    for (std::size_t bin = 0; bin < counts.size(); ++bin) {
        if (counts[bin] == 0) continue;
        const double left = x(borders[bin]) + 0.5;
        canvas.rectangle({left, y.length() - std::max(2.0, y(counts[bin])),
                          std::max(left + 2, x(borders[bin + 1]) - 0.5), y.length()},
                         accent, short_number(counts[bin]));
    }
    return canvas;
}

}  // namespace muxflow::host::plot
