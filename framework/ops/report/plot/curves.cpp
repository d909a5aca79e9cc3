#include "ops/report/plot/curves.hpp"

#include <algorithm>

namespace muxflow::host::plot {
namespace {

std::vector<Sample> in_order(std::vector<Sample> samples) {
    std::erase_if(samples, [](const Sample& s) { return !drawable(s.x) || !drawable(s.y); });
    std::ranges::stable_sort(samples, {}, &Sample::x);
    return samples;
}

bool grows_by_factors(const std::vector<Sample>& samples) {
    if (samples.size() < 3 || samples.front().x <= 0) return false;
    const double middle = samples[(samples.size() - 1) / 2].x;
    return samples.back().x >= 16 * samples.front().x && samples.back().x >= 4 * middle;
}

/// Keeps the lowest and the highest of the samples within a pixel or two, so no peak is lost.
std::vector<Sample> thinned(const std::vector<Sample>& samples, const Scale& x, double pixels) {
    std::vector<Sample> kept;
    for (auto first = samples.begin(); first != samples.end();) {
        const auto last = std::find_if(first, samples.end(), [&](const Sample& sample) {
            return x(sample.x) > x(first->x) + pixels;
        });
        const auto [lowest, highest] = std::ranges::minmax_element(first, last, {}, &Sample::y);
        kept.push_back(*std::min(lowest, highest));
        if (lowest != highest) kept.push_back(*std::max(lowest, highest));
        first = last;
    }
    return kept;
}

void draw_curve(Canvas& canvas, const Curve& curve, const Scale& x, const Scale& y,
                double band_opacity) {
    constexpr std::size_t most_dots = 25;
    const auto at = [&](const Sample& sample, double side) {
        return Point{x(sample.x),
                     y.length() - y(sample.y + (sample.spread > 0 ? side * sample.spread : 0))};
    };
    const std::vector<Sample> samples = thinned(curve.samples, x, curve.thin ? 2 : 1);
    std::vector<Point> line;
    std::vector<Point> band(2 * samples.size());
    for (std::size_t k = 0; k < samples.size(); ++k) {
        line.push_back(at(samples[k], 0));
        band[k] = at(samples[k], 1);
        band[band.size() - 1 - k] = at(samples[k], -1);
    }
    if (std::ranges::any_of(samples, [](const Sample& sample) { return sample.spread > 0; }))
        canvas.area(band, curve.colour, band_opacity);
    for (const Sample& single : curve.cloud) canvas.dot(at(single, 0), 1.8, curve.colour, "", 0.35);
    canvas.path(line, {curve.colour, curve.thin ? 1 : 1.8, curve.thin ? 0.7 : 1});
    if (curve.thin || samples.size() > most_dots) return;
    for (const Point point : line) canvas.dot(point, 3.2, curve.colour);
}

}  // namespace

Canvas draw(const Curves& chart) {
    std::vector<Curve> curves = chart.curves;
    Range across;
    Range up;
    bool logarithmic = !curves.empty();
    for (Curve& curve : curves) {
        curve.samples = in_order(std::move(curve.samples));
        curve.cloud = in_order(std::move(curve.cloud));
        logarithmic = logarithmic && grows_by_factors(curve.samples);
        for (const Sample& single : curve.cloud) up.include(single.y);
        for (const Sample& sample : curve.samples) {
            across.include(sample.x);
            for (const double offset : {0.0, sample.spread, -sample.spread})
                up.include(sample.y + offset);
        }
    }
    // A band that leaves the values' own side of 0 need not stretch the axis.
    const bool never_negative = std::ranges::all_of(curves, [](const Curve& curve) {
        const auto negative = [](const Sample& sample) { return sample.y < 0; };
        return std::ranges::none_of(curve.samples, negative) &&
               std::ranges::none_of(curve.cloud, negative);
    });
    if (never_negative) up.low = std::max(up.low, 0.0);

    Canvas canvas;
    const Scale x(across, plot_size.x, logarithmic);
    const Scale y(up, plot_size.y);
    draw_y_axis(canvas, y, x.length(), chart.y_title);
    draw_x_axis(canvas, x, y.length(), chart.x_title);
    for (const Curve& curve : curves)
        draw_curve(canvas, curve, x, y, curves.size() > 3 ? 0.08 : 0.2);
    if (chart.mark && drawable(chart.mark->x)) {
        const double place = x(chart.mark->x);
        canvas.line({place, -6}, {place, y.length()}, {.dashed = true});
        canvas.text({place, -15}, chart.mark->label,
                    {place < x.length() / 2 ? Anchor::start : Anchor::end, 11});
    }
    draw_legend(canvas, chart.legend);
    return canvas;
}

}  // namespace muxflow::host::plot
