#include "ops/report/plot/grid.hpp"

#include <algorithm>
#include <functional>

#include <fmt/core.h>

#include "base/numbers.hpp"
#include "ops/report/plot/colours.hpp"

namespace muxflow::host::plot {
namespace {

using Palette = std::array<Colour, 256>;

/// Cells are as large as fits `room`, but keep space for their labels up to twice that.
double pitch_for(const Names& labels, double room, double most) {
    const auto count = static_cast<double>(labels.size());
    return std::min(most, std::max(room / count, std::min(13.0, 2.4 * room / count)));
}

Box cell_box(std::size_t cell, const GridLabels& labels, Point pitch) {
    const std::size_t row = cell / labels.columns.size();
    const Point corner{static_cast<double>(cell % labels.columns.size()) * pitch.x,
                       static_cast<double>(row) * pitch.y};
    return {corner.x, corner.y, corner.x + pitch.x, corner.y + pitch.y};
}

/// Returns the far corner.
Point draw_cells(Canvas& canvas, const GridLabels& labels, Point pitch,
                 const std::vector<std::uint8_t>& cells, const Palette& palette,
                 const std::function<std::string(std::size_t)>& detail) {
    constexpr std::size_t most_rectangles = 900;
    const std::size_t columns = labels.columns.size();
    const Box last = cell_box(cells.size() - 1, labels, pitch);
    draw_row_labels(canvas, labels.rows, pitch.y, labels.row_title);
    draw_column_labels(canvas, labels.columns, pitch.x, last.bottom, labels.column_title);
    if (cells.size() > most_rectangles) {
        canvas.raster({0, 0, last.right, last.bottom}, columns, cells, palette);
        return {last.right, last.bottom};
    }
    for (std::size_t cell = 0; cell < cells.size(); ++cell)
        canvas.rectangle(cell_box(cell, labels, pitch), palette.at(cells[cell]),
                         fmt::format("{}, {}{}", labels.rows[cell / columns],
                                     labels.columns[cell % columns], detail(cell)));
    return {last.right, last.bottom};
}

void draw_colour_bar(Canvas& canvas, double left, const Scale& scale, const Ramp& ramp,
                     std::string_view title) {
    constexpr int steps = 40;
    const double height = scale.length();
    for (int step = 0; step < steps; ++step)
        canvas.rectangle(
            {left, height * (steps - step - 1) / steps, left + 12, height * (steps - step) / steps},
            colour_on(ramp, (step + 0.5) / steps));
    for (const double tick : scale.ticks()) {
        canvas.line({left + 12, height - scale(tick)}, {left + 16, height - scale(tick)});
        canvas.text({left + 19, height - scale(tick)}, tick_text(tick), {.size = 11});
    }
    canvas.text({canvas.bounds().right + 12, height / 2}, title,
                {.anchor = Anchor::middle, .upwards = true});
}

}  // namespace

Canvas draw(const HeatMap& chart) {
    constexpr std::uint8_t missing = 255;
    Range range;
    for (const double value : chart.values) range.include(value);
    const double reach = std::max(-range.low, range.high);
    const bool both_signs = range.low < -1e-9 * reach;
    const Ramp& ramp = both_signs ? diverging : rising;
    const Scale scale(both_signs ? Range{-reach, reach, range.whole} : range, 200);

    Palette palette{};
    for (std::size_t shade = 0; shade < missing; ++shade)
        palette.at(shade) = colour_on(ramp, static_cast<double>(shade) / (missing - 1));
    palette[missing] = grey;
    std::vector<std::uint8_t> cells(chart.values.size());
    std::ranges::transform(chart.values, cells.begin(), [&](double value) {
        return drawable(value) ? std::lround(scale(value) / scale.length() * (missing - 1))
                               : missing;
    });
    const auto text_of = [&](std::size_t cell, int digits) {
        return cells[cell] == missing ? "none" : short_number(chart.values[cell], digits);
    };

    Canvas canvas;
    const Point pitch{pitch_for(chart.labels.columns, 260, 46),
                      pitch_for(chart.labels.rows, 260, 42)};
    const Point corner = draw_cells(canvas, chart.labels, pitch, cells, palette,
                                    [&](std::size_t cell) { return ": " + text_of(cell, 6); });
    for (std::size_t cell = 0; cell < cells.size() && pitch.x >= 30 && pitch.y >= 13; ++cell) {
        const Box box = cell_box(cell, chart.labels, pitch);
        const TextStyle style{
            .anchor = Anchor::middle, .size = 10, .colour = contrast_to(palette.at(cells[cell]))};
        const bool decimals = reach < 10 && reach >= 0.1 && !range.whole && cells[cell] != missing;
        const std::string text =
            decimals ? fmt::format("{:.2f}", std::round(chart.values[cell] * 100) / 100 + 0.0)
                     : text_of(cell, 2);
        if (width_of(text, style) < pitch.x)
            canvas.text({box.left + pitch.x / 2, box.top + pitch.y / 2}, text, style);
    }
    draw_colour_bar(canvas, std::max(corner.x, canvas.bounds().right) + 14, scale, ramp,
                    chart.value_title);
    return canvas;
}

Canvas draw(const CategoryGrid& chart) {
    Palette palette{};
    for (std::size_t rank = 0; rank < palette.size(); ++rank)
        palette.at(rank) = category_colour(rank);
    palette[CategoryGrid::empty] = white;
    Canvas canvas;
    const Point pitch{pitch_for(chart.labels.columns, 335, 24),
                      pitch_for(chart.labels.rows, 200, 24)};
    const Point corner = draw_cells(canvas, chart.labels, pitch, chart.ranks, palette,
                                    [](std::size_t /*cell*/) { return ""; });
    canvas.path({{0, 0}, {corner.x, 0}, corner, {0, corner.y}, {0, 0}}, {grey});
    draw_legend(canvas, chart.legend);
    return canvas;
}

}  // namespace muxflow::host::plot
