// The largest viable component: the largest set of nodes that is connected within itself in every
// layer, ignoring direction (Baxter, Dorogovtsev, Goltsev and Mendes, 2012).
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include <muxflow/algorithms/layer_components.hpp>
#include <muxflow/call.hpp>

namespace muxflow {

/// Keeps the nodes in classes that no viable set crosses. It splits the largest class by its
/// components in one layer after another, until the largest class survives them all. Removing nodes
/// can only split further, so a search goes on from the classes it has.
class ViableComponentSearch {
public:
    explicit ViableComponentSearch(const Call& call);

    void remove(Index node) { candidate_of_[node] = no_index; }

    /// In rising order; empty if no two nodes are viable. Of equal sets, that with the earliest
    /// node. Valid until the next call.
    std::span<const Index> largest();

private:
    struct Candidate {
        std::vector<Index> members;  ///< Rising; removed ones go when the class is next looked at.
        Index next_layer = 0;
        Index layers_passed = 0;  ///< In a row, without a split.

        bool operator<(const Candidate& other) const {
            return members.size() != other.members.size() ? members.size() < other.members.size()
                                                          : members.front() > other.members.front();
        }
    };

    void keep(Candidate candidate);
    void split(Candidate candidate);

    const Call& call_;
    std::vector<Candidate> heap_;
    std::vector<Index>
        candidate_of_;          ///< A class goes by its first node; no_index if out of the race.
    std::vector<Index> place_;  ///< Among the members of its class.
};

inline ViableComponentSearch::ViableComponentSearch(const Call& call)
    : call_(call), candidate_of_(call.network().nodes()), place_(candidate_of_.size()) {
    Candidate all{std::vector<Index>(candidate_of_.size())};
    std::iota(all.members.begin(), all.members.end(), 0);
    keep(std::move(all));
}

inline std::span<const Index> ViableComponentSearch::largest() {
    const auto removed = [&](Index node) { return candidate_of_[node] == no_index; };
    while (!heap_.empty()) {
        call_.check_interrupt();
        const bool intact = std::ranges::none_of(heap_.front().members, removed);
        if (intact && heap_.front().layers_passed == call_.network().layers())
            return heap_.front().members;
        std::pop_heap(heap_.begin(), heap_.end());
        Candidate candidate = std::move(heap_.back());
        heap_.pop_back();
        if (intact) {
            split(std::move(candidate));
        } else {
            std::erase_if(candidate.members, removed);
            candidate.layers_passed = 0;
            keep(std::move(candidate));
        }
    }
    return {};
}

inline void ViableComponentSearch::keep(Candidate candidate) {
    for (Index place = 0; place < candidate.members.size(); ++place) {
        candidate_of_[candidate.members[place]] =
            candidate.members.size() > 1 ? candidate.members.front() : no_index;
        place_[candidate.members[place]] = place;
    }
    if (candidate.members.size() < 2) return;
    heap_.push_back(std::move(candidate));
    std::push_heap(heap_.begin(), heap_.end());
}

inline void ViableComponentSearch::split(Candidate candidate) {
    const Network& network = call_.network();
    const auto size = static_cast<Index>(candidate.members.size());
    DisjointSets components = layer_components(
        network, candidate.next_layer, size, [&](Index place) { return candidate.members[place]; },
        [&](Index node) {
            return candidate_of_[node] == candidate.members.front() ? place_[node] : no_index;
        });
    const Index next_layer = (candidate.next_layer + 1) % network.layers();
    if (components.size_of(0) == size)
        return keep({std::move(candidate.members), next_layer, candidate.layers_passed + 1});

    std::vector<Candidate> parts;
    std::vector<Index> part_of_root(size, no_index);
    for (Index place = 0; place < size; ++place) {
        if (components.size_of(place) == 1) {
            remove(candidate.members[place]);
            continue;
        }
        Index& part = part_of_root[components.find(place)];
        if (part == no_index) {
            part = static_cast<Index>(parts.size());
            parts.push_back({{}, next_layer, 1});
            parts.back().members.reserve(components.size_of(place));
        }
        parts[part].members.push_back(candidate.members[place]);
    }
    for (Candidate& part : parts) keep(std::move(part));
}

}  // namespace muxflow
