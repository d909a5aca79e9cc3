// This header keeps many short lists in one array, and builds such lists from groups.
#pragma once

#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include <muxflow/network.hpp>
#include <muxflow/toolkit/huge_pages.hpp>

namespace muxflow {

/// A RaggedArray holds its lists end to end, as compressed sparse rows do. Build it list by list
/// with `add` and `close`, or at once with `gather`.
template <class T>
class RaggedArray {
public:
    /// Returns the number of closed lists.
    std::size_t size() const { return starts_.size() - 1; }
    /// Returns the number of items in all lists, the open one included.
    std::size_t items() const { return items_.size(); }
    /// Returns a list, in O(1). The span is valid until the next `add`.
    std::span<const T> operator[](std::size_t list) const {
        return {items_.data() + starts_[list], starts_[list + 1] - starts_[list]};
    }
    std::span<T> operator[](std::size_t list) {
        return {items_.data() + starts_[list], starts_[list + 1] - starts_[list]};
    }

    /// Adds to the open list.
    void add(const T& item) { items_.push_back(item); }
    /// Ends the open list, and returns it.
    std::span<T> close() {
        starts_.push_back(items_.size());
        return (*this)[size() - 1];
    }

    /// Builds all lists in O(lists + items). `produce(put)` calls put(list, item) for all items, in
    /// any order of lists. It runs twice.
    template <class Produce>
    static RaggedArray gather(std::size_t lists, Produce produce) {
        RaggedArray result;
        result.starts_.resize(lists + 2);
        produce([&](std::size_t list, const T& /*item*/) { ++result.starts_[list + 2]; });
        std::partial_sum(result.starts_.begin(), result.starts_.end(), result.starts_.begin());
        result.items_.resize(result.starts_.back());
        produce([&](std::size_t list, const T& item) {
            result.items_[result.starts_[list + 1]++] = item;
        });
        result.starts_.pop_back();
        return result;
    }

private:
    LargeVector<std::size_t> starts_{0};
    LargeVector<T> items_;
};

/// Returns each group's members in rising order, in O(members + groups).
inline RaggedArray<Index> members_by_group(std::span<const Index> group_of, Index groups) {
    return RaggedArray<Index>::gather(groups, [&](auto put) {
        for (Index member = 0; member < group_of.size(); ++member) put(group_of[member], member);
    });
}

/// Numbers the groups 0, 1, ... as they first appear, and returns how many there are. The old
/// numbers must be below the number of members. The cost is linear.
inline Index renumber_groups(std::span<Index> group_of) {
    std::vector<Index> numbers(group_of.size(), no_index);
    Index groups = 0;
    for (Index& group : group_of) {
        if (numbers[group] == no_index) numbers[group] = groups++;
        group = numbers[group];
    }
    return groups;
}

}  // namespace muxflow
