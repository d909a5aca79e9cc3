// These searches find shortest paths from a batch of nodes, in the supra-graph or within one layer.
// A search starts on all replicas of its node, and reaches a node with the first of its replicas.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include <muxflow/call.hpp>

namespace muxflow::topology {

/// Holds a set of searches, by their places in the batch.
class SearchSet {
public:
    static constexpr std::size_t capacity = 256;

    static SearchSet only(std::size_t search) {
        SearchSet set;
        set.words_[search / 64] = std::uint64_t{1} << search % 64;
        return set;
    }

    bool empty() const { return (words_[0] | words_[1] | words_[2] | words_[3]) == 0; }
    int size() const {
        return std::popcount(words_[0]) + std::popcount(words_[1]) + std::popcount(words_[2]) +
               std::popcount(words_[3]);
    }

    void add(const SearchSet& other) {
        for (std::size_t k = 0; k < words_.size(); ++k) words_[k] |= other.words_[k];
    }

    SearchSet without(const SearchSet& other) const {
        SearchSet rest;
        for (std::size_t k = 0; k < words_.size(); ++k)
            rest.words_[k] = words_[k] & ~other.words_[k];
        return rest;
    }

    template <class Visit>
    void for_each(Visit visit) const {
        for (std::size_t k = 0; k < words_.size(); ++k) {
            for (std::uint64_t word = words_[k]; word != 0; word &= word - 1)
                visit(64 * k + std::countr_zero(word));
        }
    }

private:
    std::array<std::uint64_t, capacity / 64> words_{};
};

/// This callback is told once for each search and each other node that the search reaches.
using Reached = std::function<void(Index node, const SearchSet& searches, double distance)>;

struct SearchScope {
    Network network;
    bool weighted = false;       ///< If set, weights are lengths; else each step counts 1.
    std::optional<Index> layer;  ///< If set, paths stay within it.
};

/// Returns roughly the memory that one call of search_paths holds.
double search_bytes(const SearchScope& scope);

/// Follows arcs from up to SearchSet::capacity nodes. Unweighted, all searches share one
/// breadth-first pass, a bit each (Then and others, 2014); weighted, each runs Dijkstra's
/// algorithm.
void search_paths(const Call& call, const SearchScope& scope, std::span<const Index> starts,
                  const Reached& reached);

}  // namespace muxflow::topology
