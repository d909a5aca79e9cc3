// This header gives a hash map from indices, for inner loops. It needs no allocation an entry, is
// cheap to clear, and is walked in the order of insertion, so that sums over it are repeatable.
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include <muxflow/network.hpp>

namespace muxflow {

/// A SparseMap finds or inserts a key in expected O(1), by linear probing.
template <class T>
class SparseMap {
public:
    /// An Entry pairs a key with its value.
    struct Entry {
        Index key;
        T value;
    };

    /// Returns the entries in the order of insertion.
    const std::vector<Entry>& entries() const { return entries_; }

    /// Returns the key's value, or T{} if the key is not there.
    T get(Index key) const {
        const Index place = slots_.empty() ? no_index : slots_[slot_of(key)];
        return place == no_index ? T{} : entries_[place].value;
    }

    /// Returns the key's value, which starts as T{}. The reference is valid until the next
    /// insertion.
    T& operator[](Index key) {
        if (2 * entries_.size() >= slots_.size()) spread_over(2 * slots_.size());
        Index& place = slots_[slot_of(key)];
        if (place == no_index) {
            place = static_cast<Index>(entries_.size());
            entries_.push_back({key, T{}});
        }
        return entries_[place].value;
    }

    /// Empties the map in time linear in its entries, however large it once was.
    void clear() {
        const std::size_t used = entries_.size();
        entries_.clear();
        spread_over(std::bit_ceil(4 * used));
    }

private:
    std::size_t slot_of(Index key) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t slot = (key * std::uint64_t{0x9e3779b97f4a7c15} >> 32) & mask;
        while (slots_[slot] != no_index && entries_[slots_[slot]].key != key)
            slot = (slot + 1) & mask;
        return slot;
    }

    void spread_over(std::size_t slots) {
        slots_.assign(std::max<std::size_t>(slots, 8), no_index);
        for (Index place = 0; place < entries_.size(); ++place)
            slots_[slot_of(entries_[place].key)] = place;
    }

    std::vector<Entry> entries_;
    std::vector<Index> slots_;
};

}  // namespace muxflow
