// A block's counts are sparse while there are many blocks and dense once there are few, and a hub's
// are dense from the start. This map suits both.
#pragma once

#include <bit>
#include <utility>
#include <vector>

#include <muxflow/network.hpp>
#include <muxflow/toolkit/bitmap.hpp>

namespace muxflow::mesoscale {

/// A CountMap is an array if its keys fill enough of their range, and else a hash table with linear
/// probing. Its memory is linear in its keys either way.
template <class T>
class CountMap {
public:
    /// The keys must be below `range`. There is room for `expected` of them.
    CountMap(Index range, std::size_t expected) : range_(range) {
        keys_.reserve(expected);
        allocate(expected);
    }

    /// Returns the keys in the order of insertion, so sums over them do not depend on the layout.
    const std::vector<Index>& keys() const { return keys_; }

    /// Calls body(get), where get(key) returns the key's value, or T{} if the key is not there. So
    /// a loop asks for the layout once and not for each key.
    template <class Body>
    auto read(Body body) const {
        if (is_array())
            return body([values = values_.data()](Index key) -> const T& { return values[key]; });
        return body([this](Index key) -> const T& { return slots_[slot_of(key)].value; });
    }

    const T& get(Index key) const { return is_array() ? values_[key] : slots_[slot_of(key)].value; }

    /// Returns the key's value, which starts as T{}. The reference is valid until the next
    /// insertion.
    T& operator[](Index key) {
        if (!is_array() && 2 * keys_.size() >= slots_.size()) grow();
        if (is_array()) {
            if (!listed_[key]) keys_.push_back(key);
            listed_.set(key);
            return values_[key];
        }
        Slot& slot = slots_[slot_of(key)];
        if (slot.key == no_index) keys_.push_back(slot.key = key);
        return slot.value;
    }

private:
    struct Slot {
        Index key = no_index;
        T value{};
    };

    bool is_array() const { return !values_.empty(); }

    void allocate(std::size_t expected) {
        const std::size_t slots = std::bit_ceil(3 * expected + 2);
        if (range_ * sizeof(T) <= 2 * slots * sizeof(Slot)) {
            values_.resize(range_);
            listed_ = Bitmap(range_);
        } else {
            slots_.resize(slots);
            shift_ = 64 - std::countr_zero(slots);
        }
    }

    void grow() {
        CountMap larger(range_, keys_.size());
        for (const Index key : keys_) larger[key] = get(key);
        *this = std::move(larger);
    }

    std::size_t slot_of(Index key) const {
        std::size_t slot = key * std::uint64_t{0x9e3779b97f4a7c15} >> shift_;
        while (slots_[slot].key != key && slots_[slot].key != no_index)
            slot = (slot + 1) & (~std::uint64_t{0} >> shift_);
        return slot;
    }

    std::vector<T> values_;
    std::vector<Slot> slots_;
    int shift_ = 0;
    Index range_;
    std::vector<Index> keys_;
    Bitmap listed_{0};
};

/// A Tally counts keys in an array over their whole range, and lists those that it has met.
class Tally {
public:
    /// Empties the tally in time linear in its keys. The next ones must be below `range`.
    void reset(Index range) {
        for (const Index key : keys()) counts_[key] = 0;
        size_ = 0;
        if (counts_.size() >= range) return;
        counts_.resize(range);
        keys_.resize(std::size_t{range} + 1);
    }

    /// `produce(add)` calls add(key, count). Whether a key is new is hard to predict, so there is
    /// no branch on it.
    template <class Produce>
    void gather(Produce produce) {
        Index* next = keys_.data() + size_;
        produce([&next, counts = counts_.data()](Index key, Index count) {
            const Index before = counts[key];
            counts[key] = before + count;
            *next = key;
            next += before == 0 && count > 0 ? 1 : 0;
        });
        size_ = next - keys_.data();
    }

    /// Returns the keys with a count, in the order in which they came.
    std::span<const Index> keys() const { return {keys_.data(), size_}; }
    Index operator[](Index key) const { return counts_[key]; }

    /// Drops the keys whose count `take` has set to 0.
    void compact() {
        Index* next = keys_.data();
        for (const Index key : keys()) {
            *next = key;
            next += counts_[key] > 0 ? 1 : 0;
        }
        size_ = next - keys_.data();
    }
    /// Returns a key's count, and sets it to 0.
    Index take(Index key) { return std::exchange(counts_[key], 0); }

private:
    std::vector<Index> counts_;
    std::vector<Index> keys_;
    std::size_t size_ = 0;
};

}  // namespace muxflow::mesoscale
