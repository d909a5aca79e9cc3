// The user's own names for nodes and layers. Inside, both are positions in such a list.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/strings.hpp"

namespace muxflow::host {

/// A node, a layer or a replica.
using Index = std::uint32_t;
inline constexpr Index no_index = std::numeric_limits<Index>::max();

/// Distinct texts, shared between a network and the tables made from it.
using Labels = std::shared_ptr<const Names>;

inline Labels make_labels(Names names) {
    return std::make_shared<const Names>(std::move(names));
}

/// "0", "1", ...
Labels numbered_labels(Index count);

/// A hash table of positions in a list of labels, in one array.
class LabelSlots {
protected:
    struct Slot {
        std::uint32_t hash = 0;
        Index position = no_index;
    };

    std::size_t home_of(std::size_t hash) const { return hash & (slots_.size() - 1); }
    void make_room(std::size_t labels);
    /// The label's slot, or the empty one where it would go.
    std::size_t find(std::string_view label, std::uint32_t hash, const Names& names) const;

    std::vector<Slot> slots_{2};
};

/// Finds a label's position. The names must outlive it.
class LabelIndex : LabelSlots {
public:
    explicit LabelIndex(const Names& names);
    /// no_index if there is none.
    Index find(std::string_view label) const;

private:
    const Names* names_;
};

/// Gives each new text the next position.
class LabelCollector : LabelSlots {
public:
    Index add(std::string_view label);
    /// The same for many, whose waits for memory then overlap.
    void add_all(std::span<const std::string_view> labels, Index* positions);
    const Names& names() const { return names_; }

private:
    Index add(std::string_view label, std::uint32_t hash);

    Names names_;
};

}  // namespace muxflow::host
