#include "ops/report/plot/planes.hpp"

#include <algorithm>

#include "ops/report/plot/colours.hpp"

namespace muxflow::host::plot {
namespace {

class PlanePainter {
public:
    explicit PlanePainter(const Planes& chart)
        : chart_(chart),
          depth_(std::clamp(640 / static_cast<double>(chart.planes.size()), 125.0, 320.0)) {}

    Canvas paint() {
        const std::size_t count = chart_.planes.size();
        for (std::size_t plane = 0; plane < count; ++plane) paint_background(plane);
        paint_interlayer(chart_.coupling, {0x777777, 0.6, 0.55, true});
        paint_interlayer(chart_.interlayer, {0xcc6677, 0.9, opacity_for(chart_.interlayer.size())});
        for (std::size_t plane = 0; plane < count; ++plane) paint_graph(plane);
        for (std::size_t plane = 0; plane < count; ++plane) {
            const Point at{slant, top_of(plane) - 10};
            const TextStyle heading{.bold = true, .halo = true};
            canvas_.text(at, chart_.planes[plane].title, heading);
            taken_.push_back(box_of(at, chart_.planes[plane].title, heading));
        }
        for (std::size_t plane = 0; plane < count; ++plane) paint_names(plane);
        draw_legend(canvas_, chart_.sizes);
        draw_legend(canvas_, chart_.colours);
        return std::move(canvas_);
    }

private:
    static constexpr double width = 540;
    static constexpr double slant = 110;

    static double opacity_for(std::size_t lines) {
        return std::clamp(5 / std::sqrt(static_cast<double>(lines) + 1), 0.12, 0.7);
    }
    double top_of(std::size_t plane) const { return static_cast<double>(plane) * (depth_ + 30); }
    Point on_plane(std::size_t plane, Point unit) const {
        return {unit.x * width + unit.y * slant, top_of(plane) + (1 - unit.y) * depth_};
    }
    Point place_of(std::size_t plane, std::size_t node) const {
        const Point place = chart_.places[node];
        return on_plane(plane, {0.03 + 0.94 * place.x, 0.07 + 0.86 * place.y});
    }

    void paint_background(std::size_t plane) {
        std::vector<Point> corners{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
        for (Point& corner : corners) corner = on_plane(plane, corner);
        canvas_.area(corners, 0xf4f6f9);
        canvas_.path(corners, {grey});
    }

    void paint_interlayer(const std::vector<Planes::InterlayerEdge>& interlayer,
                          const Stroke& stroke) {
        std::vector<Canvas::Segment> lines;
        lines.reserve(interlayer.size());
        for (const auto& [from, to] : interlayer)
            lines.emplace_back(place_of(from.first, from.second), place_of(to.first, to.second));
        canvas_.segments(lines, stroke);
    }

    void paint_graph(std::size_t plane) {
        const Planes::Plane& graph = chart_.planes[plane];
        std::vector<Canvas::Segment> lines;
        lines.reserve(graph.edges.size());
        for (const auto& [a, b] : graph.edges)
            lines.emplace_back(place_of(plane, a), place_of(plane, b));
        canvas_.segments(lines, {0x445566, 0.7, opacity_for(lines.size())});
        for (const Planes::Dot& dot : graph.dots)
            canvas_.dot(place_of(plane, dot.node), dot.radius, dot.colour, chart_.labels[dot.node]);
    }

    void paint_names(std::size_t plane) {
        constexpr std::size_t most_names = 4;
        const std::vector<Planes::Dot>& dots = chart_.planes[plane].dots;
        const std::span named(dots.data(), std::min(dots.size(), most_names));
        for (const Planes::Dot& dot : named) {
            const Point at = place_of(plane, dot.node);
            taken_.push_back(
                {at.x - dot.radius, at.y - dot.radius, at.x + dot.radius, at.y + dot.radius});
        }
        for (const Planes::Dot& dot : named)
            paint_name(place_of(plane, dot.node), dot.radius + 2, chart_.labels[dot.node]);
    }

    void paint_name(Point centre, double distance, const std::string& name) {
        const std::array<std::pair<Point, Anchor>, 4> sides{{{{distance, 0}, Anchor::start},
                                                             {{-distance, 0}, Anchor::end},
                                                             {{0, -distance - 6}, Anchor::middle},
                                                             {{0, distance + 6}, Anchor::middle}}};
        for (const auto& [offset, anchor] : sides) {
            const Point at{centre.x + offset.x, centre.y + offset.y};
            const TextStyle style{.anchor = anchor, .size = 11, .halo = true};
            const Box box = box_of(at, name, style);
            if (std::ranges::any_of(taken_, [&](const Box& other) { return box.overlaps(other); }))
                continue;
            taken_.push_back(box);
            return canvas_.text(at, name, style);
        }
    }

    const Planes& chart_;
    double depth_;
    Canvas canvas_;
    std::vector<Box> taken_;  ///< Text and the named dots take up these boxes.
};

}  // namespace

Canvas draw(const Planes& chart) {
    return PlanePainter(chart).paint();
}

}  // namespace muxflow::host::plot
