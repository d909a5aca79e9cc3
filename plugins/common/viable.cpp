#include "common/viable.hpp"

#include <algorithm>
#include <numeric>

#include "common/connect.hpp"

namespace muxflow {

ViableSearch::ViableSearch(const Call& call)
    : call_(call), class_of_(call.network().nodes()), place_(class_of_.size()) {
    Class all{std::vector<Index>(class_of_.size())};
    std::iota(all.members.begin(), all.members.end(), 0);
    keep(std::move(all));
}

std::span<const Index> ViableSearch::largest() {
    const auto removed = [&](Index node) { return class_of_[node] == no_index; };
    while (!heap_.empty()) {
        call_.keep_going();
        const bool intact = std::ranges::none_of(heap_.front().members, removed);
        if (intact && heap_.front().layers_passed == call_.network().layers())
            return heap_.front().members;
        std::pop_heap(heap_.begin(), heap_.end());
        Class group = std::move(heap_.back());
        heap_.pop_back();
        if (intact) {
            split(std::move(group));
        } else {
            std::erase_if(group.members, removed);
            group.layers_passed = 0;
            keep(std::move(group));
        }
    }
    return {};
}

void ViableSearch::keep(Class group) {
    for (Index place = 0; place < group.members.size(); ++place) {
        class_of_[group.members[place]] =
            group.members.size() > 1 ? group.members.front() : no_index;
        place_[group.members[place]] = place;
    }
    if (group.members.size() < 2) return;
    heap_.push_back(std::move(group));
    std::push_heap(heap_.begin(), heap_.end());
}

void ViableSearch::split(Class group) {
    const Network& network = call_.network();
    const auto size = static_cast<Index>(group.members.size());
    DisjointSets components = connect_in_layer(
        network, group.next_layer, size, [&](Index place) { return group.members[place]; },
        [&](Index node) {
            return class_of_[node] == group.members.front() ? place_[node] : no_index;
        });
    const Index next_layer = (group.next_layer + 1) % network.layers();
    if (components.size_of(0) == size)
        return keep({std::move(group.members), next_layer, group.layers_passed + 1});

    std::vector<Class> parts;
    std::vector<Index> part_of_root(size, no_index);
    for (Index place = 0; place < size; ++place) {
        if (components.size_of(place) == 1) {
            remove(group.members[place]);
            continue;
        }
        Index& part = part_of_root[components.find(place)];
        if (part == no_index) {
            part = static_cast<Index>(parts.size());
            parts.push_back({{}, next_layer, 1});
            parts.back().members.reserve(components.size_of(place));
        }
        parts[part].members.push_back(group.members[place]);
    }
    for (Class& part : parts) keep(std::move(part));
}

}  // namespace muxflow
