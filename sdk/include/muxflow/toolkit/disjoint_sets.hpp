// Union-find that knows the size of each set.
#pragma once

#include <cstdint>
#include <utility>

#include <muxflow/network.hpp>
#include <muxflow/toolkit/huge_pages.hpp>

namespace muxflow {

class DisjointSets {
public:
    explicit DisjointSets(Index count) : parent_(count), size_(count, 1) {
        for (Index i = 0; i < count; ++i) parent_[i] = i;
    }

    Index find(Index item) {
        while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
        return item;
    }

    /// Whether they were in different sets.
    bool unite(Index a, Index b) {
        a = find(a);
        b = find(b);
        if (a == b) return false;
        if (size_[a] < size_[b]) std::swap(a, b);
        parent_[b] = a;
        size_[a] += size_[b];
        return true;
    }

    Index size_of(Index item) { return size_[find(item)]; }

private:
    LargeVector<Index> parent_;
    LargeVector<Index> size_;
};

}  // namespace muxflow
