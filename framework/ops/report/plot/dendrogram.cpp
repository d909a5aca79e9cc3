#include "ops/report/plot/dendrogram.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "ops/report/plot/colours.hpp"

namespace muxflow::host::plot {
namespace {

/// Holds groups of leaves, each in an order in which no branches cross.
class LeafGroups {
public:
    explicit LeafGroups(std::size_t leaves) : group_of_(leaves), members_(leaves) {
        std::iota(group_of_.begin(), group_of_.end(), 0);
        for (const std::size_t leaf : group_of_) members_[leaf] = {leaf};
    }

    std::size_t of(std::size_t leaf) const { return group_of_[leaf]; }

    /// The larger group takes in the smaller.
    void join(const Dendrogram::Merge& merge) {
        std::size_t into = of(merge.first);
        std::size_t from = of(merge.second);
        if (into == from) return;
        if (members_[into].size() < members_[from].size()) std::swap(into, from);
        for (const std::size_t leaf : std::exchange(members_[from], {})) {
            group_of_[leaf] = into;
            members_[into].push_back(leaf);
        }
    }

    std::vector<std::size_t> order() const {
        std::vector<std::size_t> all;
        for (const auto& members : members_) all.insert(all.end(), members.begin(), members.end());
        return all;
    }

private:
    std::vector<std::size_t> group_of_;
    std::vector<std::vector<std::size_t>> members_;
};

}  // namespace

Canvas draw(const Dendrogram& chart) {
    const auto count = static_cast<double>(chart.leaves.size());
    const double pitch = std::clamp(200 / count, std::min(13.0, 1600 / count), 30.0);
    LeafGroups whole(chart.leaves.size());
    Range heights{0, 0};
    for (const Dendrogram::Merge& merge : chart.merges) {
        whole.join(merge);
        heights.include(merge.height);
    }
    const Scale scale(heights, plot_size.x - 40);
    Names labels;
    std::vector<Point> tops(chart.leaves.size());  // Each group has one top.
    for (const std::size_t leaf : whole.order()) {
        tops[leaf] = {scale(0), (static_cast<double>(labels.size()) + 0.5) * pitch};
        labels.push_back(chart.leaves[leaf]);
    }
    Canvas canvas;
    draw_row_labels(canvas, labels, pitch, chart.leaf_title);
    draw_x_axis(canvas, scale, count * pitch + 2, chart.height_title);
    LeafGroups groups(chart.leaves.size());
    for (const Dendrogram::Merge& merge : chart.merges) {
        const Point a = tops[groups.of(merge.first)];
        const Point b = tops[groups.of(merge.second)];
        const double x = scale(merge.height);
        canvas.path({a, {x, a.y}, {x, b.y}, b}, {accent, pitch < 8 ? 1 : 1.8});
        groups.join(merge);
        tops[groups.of(merge.first)] = {x, (a.y + b.y) / 2};
    }
    return canvas;
}

}  // namespace muxflow::host::plot
