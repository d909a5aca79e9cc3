// This header gives a union-find structure that knows the size of each set.
#pragma once

#include <cstdint>
#include <utility>

#include <muxflow/network.hpp>
#include <muxflow/toolkit/huge_pages.hpp>

namespace muxflow {

/// DisjointSets unites by size and splits paths, so each operation takes nearly constant amortised
/// time. Even `find` writes, so threads must not share one.
class DisjointSets {
public:
    /// Starts with each of the items 0..count-1 in a set of its own.
    explicit DisjointSets(Index count) : parent_(count), size_(count, 1) {
        for (Index i = 0; i < count; ++i) parent_[i] = i;
    }

    /// Returns the root of the item's set.
    Index find(Index item) {
        // A root and its children take the same branch, which keeps it predictable.
        Index above = parent_[item];
        while (parent_[above] != above) {
            parent_[item] = parent_[above];
            item = std::exchange(above, parent_[above]);
        }
        return above;
    }

    /// Unites the sets of a and b, and returns whether they were different.
    bool unite(Index a, Index b) {
        a = find(a);
        b = find(b);
        if (a == b) return false;
        if (size_[a] < size_[b]) std::swap(a, b);
        parent_[b] = a;
        size_[a] += size_[b];
        return true;
    }

    /// Returns the size of the item's set.
    Index size_of(Index item) { return size_[find(item)]; }

private:
    LargeVector<Index> parent_;
    LargeVector<Index> size_;
};

}  // namespace muxflow
