// An IndexSet marks some of many items, so that a search pays only for what it reaches.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <span>

#include <muxflow/network.hpp>
#include <muxflow/toolkit/huge_pages.hpp>

namespace muxflow::topology {

/// Adding is three stores, which wait for no load and no branch. Listing skips the empty blocks,
/// and gives the members in the order of memory.
class IndexSet {
public:
    explicit IndexSet(Index items)
        : groups_((items / block / group / stride + 1) * stride),
          blocks_(groups_.size() * group),
          marks_(blocks_.size() * block),
          list_(std::size_t{items} + 1) {}

    void add(Index item) {
        marks_[item] = blocks_[item / block] = groups_[item / block / group] = Mark::in;
    }
    bool contains(Index item) const { return marks_[item] == Mark::in; }

    /// Returns the members in rising order. The span is valid until the next list or take.
    std::span<const Index> list() { return collect<false>(); }
    /// Does the same, and empties the set.
    std::span<const Index> take() { return collect<true>(); }

private:
    enum class Mark : std::uint8_t { out, in };  // A plain byte would alias every other value.
    static constexpr std::size_t block = 16;     // A block has this many items,
    static constexpr std::size_t group = 32;     // a group this many blocks,
    static constexpr std::size_t stride = 32;    // and one comparison skips this many groups.

    template <bool Clear>
    Index* collect_group(std::size_t number, Index* end) {
        for (std::size_t first = number * group * block; first < (number + 1) * group * block;
             first += block) {
            if (blocks_[first / block] == Mark::out) continue;
            Mark* const marks = &marks_[first];
#pragma GCC unroll 16
            for (std::size_t k = 0; k < block; ++k) {
                *end = static_cast<Index>(first + k);
                end += static_cast<std::size_t>(marks[k]);
            }
            if (Clear) std::fill_n(marks, block, Mark::out);
        }
        if (Clear) std::fill_n(&blocks_[number * group], group, groups_[number] = Mark::out);
        return end;
    }

    template <bool Clear>
    std::span<const Index> collect() {
        static constexpr std::array<Mark, stride> none{};
        Index* end = list_.data();
        for (std::size_t first = 0; first < groups_.size(); first += stride) {
            if (std::memcmp(&groups_[first], none.data(), stride) == 0) continue;
            for (std::size_t number = first; number < first + stride; ++number) {
                if (groups_[number] == Mark::in) end = collect_group<Clear>(number, end);
            }
        }
        return {list_.data(), end};
    }

    LargeVector<Mark> groups_;
    LargeVector<Mark> blocks_;
    LargeVector<Mark> marks_;
    UninitialisedVector<Index> list_;
};

}  // namespace muxflow::topology
