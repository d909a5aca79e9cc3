#include "topology/near_sources.hpp"

#include <numeric>

#include <muxflow/toolkit/bitmap.hpp>

namespace muxflow::topology {
namespace {

/// Grows each ball breadth-first from the earliest seed that is still a free source.
class BallGrower {
public:
    BallGrower(const Network& network, std::span<const Index> seeds, std::span<const Index> sources)
        : network_(network), seeds_(seeds), free_(network.nodes()), in_ball_(network.nodes()) {
        for (const Index source : sources) free_.set(source);
    }

    /// Appends a ball of `size` sources, which must be left.
    void grow(std::size_t size, std::vector<Index>& order) {
        const std::size_t goal = order.size() + size;
        const auto enter = [&](Index node) {
            if (in_ball_[node] || order.size() == goal) return;
            in_ball_.set(node);
            ball_.push_back(node);
            if (free_[node]) order.push_back(node);
            free_.clear(node);
        };
        for (std::size_t next = 0; order.size() < goal; ++next) {
            if (next == ball_.size()) enter(next_seed());
            for (Index layer = 0; layer < network_.layers(); ++layer) {
                const Index replica = network_.replica(layer, ball_[next]);
                for (const Index node : network_.intralayer()[replica].targets) enter(node);
                for (const Index other : network_.interlayer()[replica].targets)
                    enter(network_.node_of(other));
            }
        }
        for (const Index node : ball_) in_ball_.clear(node);
        ball_.clear();
    }

private:
    Index next_seed() {
        while (!free_[seeds_.front()]) seeds_ = seeds_.subspan(1);
        return seeds_.front();
    }

    const Network& network_;
    std::span<const Index> seeds_;
    Bitmap free_;
    Bitmap in_ball_;
    std::vector<Index> ball_;
};

}  // namespace

std::vector<Index> sweep_nodes(const Network& network) {
    std::vector<Index> nodes(network.nodes());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::vector<Index> sweep;
    BallGrower(network, nodes, nodes).grow(nodes.size(), sweep);
    return sweep;
}

std::vector<Index> order_by_nearness(const Call& call, const Network& network,
                                     std::span<const Index> sweep, std::span<const Index> sources,
                                     std::size_t batch) {
    if (sources.size() <= batch) return {sources.begin(), sources.end()};
    std::vector<Index> order;
    for (BallGrower balls(network, sweep, sources); order.size() < sources.size();) {
        call.check_interrupt();
        balls.grow(std::min(batch, sources.size() - order.size()), order);
    }
    return order;
}

}  // namespace muxflow::topology
