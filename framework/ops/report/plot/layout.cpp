#include "ops/report/plot/layout.hpp"

#include "data/table/ranking.hpp"
#include "ops/report/plot/axes.hpp"

namespace muxflow::host::plot {
namespace {

double length_of(Point point) {
    return std::sqrt(point.x * point.x + point.y * point.y);
}

/// Returns a spiral with the golden angle between turns, which fills a disc evenly.
std::vector<Point> sunflower(std::size_t nodes) {
    constexpr Point turn{-0.7373688780783197, 0.6754902942615238};
    std::vector<Point> points;
    for (Point heading{1, 0}; points.size() < nodes;) {
        const double radius = std::sqrt(static_cast<double>(points.size()) + 0.5);
        points.push_back({radius * heading.x, radius * heading.y});
        heading = {heading.x * turn.x - heading.y * turn.y,
                   heading.x * turn.y + heading.y * turn.x};
    }
    return points;
}

std::vector<Point> forces_on(const std::vector<Point>& points, const std::vector<Pair>& edges,
                             const std::vector<double>& degrees) {
    constexpr double gravity = 0.25;
    std::vector<Point> forces(points.size());
    const auto push_apart = [&](std::size_t a, std::size_t b, auto strength) {
        const Point way{points[a].x - points[b].x, points[a].y - points[b].y};
        const double factor = strength(way.x * way.x + way.y * way.y);
        forces[a] = {forces[a].x + factor * way.x, forces[a].y + factor * way.y};
        forces[b] = {forces[b].x - factor * way.x, forces[b].y - factor * way.y};
    };
    for (std::size_t a = 0; a < points.size(); ++a) {
        forces[a] = {-gravity * points[a].x, -gravity * points[a].y};
        for (std::size_t b = 0; b < a; ++b)
            push_apart(a, b, [](double squared) { return 1 / (squared + 0.01); });
    }
    // Without the degrees, a dense core would shrink to a point.
    for (const Pair& edge : edges)
        push_apart(edge.first, edge.second, [&](double squared) {
            return -2 * std::sqrt(squared / (degrees[edge.first] * degrees[edge.second]));
        });
    return forces;
}

/// Moves nodes along their rays towards an even density, so that outliers do not take the room.
void even_out(std::vector<Point>& points) {
    const std::size_t count = points.size();
    const auto inwards = highest(count, count, [&](std::size_t k) { return length_of(points[k]); });
    const double reach = length_of(points[inwards.front()]) + 1e-9;
    for (std::size_t rank = 0; rank < count; ++rank) {
        Point& point = points[inwards[rank]];
        const double even =
            std::sqrt(static_cast<double>(count - rank) / static_cast<double>(count));
        const double factor = 0.4 / reach + 0.6 * even / (length_of(point) + 1e-9);
        point = {point.x * factor, point.y * factor};
    }
}

}  // namespace

std::vector<Point> force_layout(std::size_t nodes, const std::vector<Pair>& edges) {
    constexpr int rounds = 250;
    std::vector<Point> points = sunflower(nodes);
    std::vector<double> degrees(nodes);
    for (const auto& [a, b] : edges) {
        ++degrees[a];
        ++degrees[b];
    }
    for (int left = rounds; left > 0; --left) {
        const double cooled = static_cast<double>(left) / rounds;
        const double longest_step = std::sqrt(static_cast<double>(nodes)) * cooled * cooled / 3;
        const std::vector<Point> forces = forces_on(points, edges, degrees);
        for (std::size_t node = 0; node < nodes; ++node) {
            const double factor = std::min(0.2, longest_step / (length_of(forces[node]) + 1e-9));
            points[node].x += factor * forces[node].x;
            points[node].y += factor * forces[node].y;
        }
    }
    if (nodes > 0) even_out(points);
    return points;
}

std::vector<Point> fitted(std::vector<Point> points) {
    for (double Point::*axis : {&Point::x, &Point::y}) {
        Range range;
        for (const Point& point : points) range.include(point.*axis);
        for (Point& point : points)
            point.*axis =
                range.high > range.low ? (point.*axis - range.low) / (range.high - range.low) : 0.5;
    }
    return points;
}

}  // namespace muxflow::host::plot
