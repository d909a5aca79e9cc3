// This header finds the largest viable component: the largest set of nodes that is connected within
// itself in every layer, ignoring direction (Baxter, Dorogovtsev, Goltsev and Mendes, 2012).
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include <muxflow/algorithms/layer_components.hpp>
#include <muxflow/call.hpp>

namespace muxflow {

/// Returns the nodes that are present in every layer, in rising order, in O(N·L). Most nodes of a
/// real network are not, and so cannot be viable.
inline std::vector<Index> nodes_in_every_layer(const Network& network) {
    std::vector<Index> nodes(network.nodes());
    std::iota(nodes.begin(), nodes.end(), 0);
    for (Index layer = 0; layer < network.layers(); ++layer) {
        std::size_t kept = 0;
        for (const Index node : nodes) {
            nodes[kept] = node;
            kept += network.present(network.replica(layer, node)) ? 1 : 0;
        }
        nodes.resize(kept);
    }
    return nodes;
}

/// The search keeps the nodes in candidate sets, and every viable set lies within one of them. It
/// splits the largest candidate by its components in one layer after another, until the largest
/// survives them all. Removing nodes can only split further, so a search goes on from the
/// candidates that it has.
class ViableComponentSearch {
public:
    /// Starts with all nodes of the step's network.
    explicit ViableComponentSearch(const Call& call);

    /// Takes a node out of the network for later searches, in O(1).
    void remove(Index node) { candidate_of_[node] = no_index; }

    /// Returns the component's nodes in rising order, or none if no two nodes are viable. Of equal
    /// sets, that with the earliest node wins. The span is valid until the next call. The cost is a
    /// few passes over the edges, and more next to a collapse.
    std::span<const Index> largest();

private:
    struct Candidate {
        /// The members are sorted; removed ones go at the next look at the candidate.
        std::vector<Index> members;
        Index next_layer = 0;
        Index layers_passed = 0;  ///< It passed this many layers in a row without a split.

        bool operator<(const Candidate& other) const {
            return members.size() != other.members.size() ? members.size() < other.members.size()
                                                          : members.front() > other.members.front();
        }
    };

    void keep(Candidate candidate);
    void split(Candidate candidate);

    const Call& call_;
    std::vector<Candidate> heap_;
    /// A candidate goes by its first node; a node in none has no_index.
    std::vector<Index> candidate_of_;
    std::vector<Index> place_;  ///< Each node has this place among its candidate's members.
};

inline ViableComponentSearch::ViableComponentSearch(const Call& call)
    : call_(call), candidate_of_(call.network().nodes(), no_index), place_(candidate_of_.size()) {
    keep({nodes_in_every_layer(call.network())});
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
