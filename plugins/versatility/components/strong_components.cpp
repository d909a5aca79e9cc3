#include "versatility/components/strong_components.hpp"

#include <algorithm>
#include <numeric>

#include "versatility/components/giant_component.hpp"

namespace muxflow::versatility {
namespace {

/// Runs Tarjan's algorithm (1972) without recursion. It finishes a component after all that the
/// component reaches.
class TarjanSearch {
public:
    explicit TarjanSearch(const Call& call)
        : call_(call),
          matrix_(call.network()),
          component_of_(matrix_.replicas()),
          number_(matrix_.replicas(), unseen) {}

    std::vector<Index> find() && {
        const std::vector<Reach> reach = find_giant_component(call_);
        for (Index root = 0; root < reach.size(); ++root) {
            if (reach[root] == Reach::from_giant) search(root);
        }
        bool has_giant = false;
        for (Index replica = 0; replica < reach.size(); ++replica) {
            if (reach[replica] != Reach::giant) continue;
            has_giant = true;
            component_of_[replica] = components_;
            number_[replica] = finished;
        }
        components_ += has_giant ? 1 : 0;
        for (Index root = 0; root < reach.size(); ++root) search(root);
        return std::move(component_of_);
    }

private:
    static constexpr Index unseen = 0;
    static constexpr Index finished = no_index;

    struct Visit {
        Index replica;
        Index lowest;  ///< This is the least number that the replica is known to reach.
        /// The cursor runs over intralayer arcs, interlayer arcs, and then two coupled replicas.
        Index cursor;
    };

    void search(Index root) {
        if (number_[root] != unseen) return;
        enter(root);
        while (!path_.empty()) {
            if (const Index next = advance(path_.back()); next != no_index) {
                enter(next);
            } else {
                leave();
            }
        }
    }

    void enter(Index replica) {
        if (entered_ % vector_grain == 0) call_.check_interrupt();
        number_[replica] = ++entered_;
        open_.push_back(replica);
        path_.push_back({replica, entered_, 0});
    }

    /// A ring stands for a clique. The list is valid until the next call.
    std::span<const Index> coupled_replicas(Index replica) const {
        coupled_.assign(1, next_in_clique(matrix_, replica));
        matrix_.for_each_sparse_coupling_arc(
            replica, [&](Index other, double /*weight*/) { coupled_.push_back(other); });
        return coupled_;
    }

    /// Returns the next target that has not been entered, or no_index.
    Index advance(Visit& visit) const {
        std::size_t skipped = 0;
        const auto scan = [&](std::span<const Index> targets, Index first) {
            for (std::size_t k = visit.cursor - skipped; k < targets.size(); ++k) {
                ++visit.cursor;
                if (targets[k] == no_index) continue;
                const Index number = number_[first + targets[k]];
                if (number == unseen) return first + targets[k];
                visit.lowest = std::min(visit.lowest, number);
            }
            skipped += targets.size();
            return no_index;
        };
        Index next = scan(matrix_.intralayer()[visit.replica].targets,
                          visit.replica - matrix_.node_of(visit.replica));
        if (next == no_index) next = scan(matrix_.interlayer()[visit.replica].targets, 0);
        if (next == no_index && matrix_.coupling().any())
            next = scan(coupled_replicas(visit.replica), 0);
        return next;
    }

    void leave() {
        const Visit visit = path_.back();
        path_.pop_back();
        if (visit.lowest < number_[visit.replica]) {
            path_.back().lowest = std::min(path_.back().lowest, visit.lowest);
            return;
        }
        for (Index member = no_index; member != visit.replica; open_.pop_back()) {
            member = open_.back();
            component_of_[member] = components_;
            number_[member] = finished;
        }
        ++components_;
    }

    const Call& call_;
    const Network& matrix_;
    std::vector<Index> component_of_;
    std::vector<Index> number_;
    std::vector<Index> open_;
    std::vector<Visit> path_;
    mutable std::vector<Index> coupled_;
    Index entered_ = 0;
    Index components_ = 0;
};

}  // namespace

StrongComponents::StrongComponents(const Call& call, Orientation orientation)
    : call_(call),
      orientation_(orientation),
      clique_sizes_(clique_sizes(call.network())),
      component_of_(TarjanSearch(call).find()),
      starts_(std::size_t{std::ranges::max(component_of_)} + 2),
      members_(component_of_.size()),
      positions_(component_of_.size()) {
    if (count() > 1) matrix();
    if (orientation == Orientation::transposed) {
        for (Index& component : component_of_) component = count() - 1 - component;
    }
    for (Index replica = 0; replica < component_of_.size(); ++replica)
        positions_[replica] = starts_[component_of_[replica] + 1]++;
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (Index replica = 0; replica < component_of_.size(); ++replica)
        members_[starts_[component_of_[replica]] + positions_[replica]] = replica;
}

const Network& StrongComponents::matrix() const {
    if (!matrix_)
        matrix_ = orientation_ == Orientation::transposed ? call_.transposed() : call_.network();
    return *matrix_;
}

void StrongComponents::multiply(In x, Out y, bool transpose) const {
    if (transpose != (orientation_ == Orientation::transposed))
        return call_.multiply_transposed(call_.network(), x, y);
    call_.multiply(call_.network(), x, y);
}

double StrongComponents::loop(Index replica) const {
    const Network& network = call_.network();
    return network.intralayer()[replica].weight_to(network.node_of(replica));
}

}  // namespace muxflow::versatility
