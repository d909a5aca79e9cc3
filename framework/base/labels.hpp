// Labels are the user's own names for nodes and layers. Internally, both are positions in a list of
// labels.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/strings.hpp"

namespace muxflow::host {

/// An Index identifies a node, a layer or a replica.
using Index = std::uint32_t;
inline constexpr Index no_index = std::numeric_limits<Index>::max();

/// Labels are distinct texts, shared between a network and the tables made from it.
using Labels = std::shared_ptr<const Names>;

inline Labels make_labels(Names names) {
    return std::make_shared<const Names>(std::move(names));
}

/// Returns the labels "0", "1", and so on.
Labels numbered_labels(Index count);

/// This is a hash table of positions in a list of labels, in one array.
class LabelSlots {
protected:
    struct Slot {
        std::uint32_t hash = 0;
        Index position = no_index;
    };

    std::size_t home_of(std::size_t hash) const { return hash & (slots_.size() - 1); }
    void make_room(std::size_t labels);
    /// Returns the label's slot, or the empty one where it would go.
    std::size_t find(std::string_view label, std::uint32_t hash, const Names& names) const;

    std::vector<Slot> slots_{2};
};

/// A LabelIndex finds a label's position. The names must outlive it.
class LabelIndex : LabelSlots {
public:
    explicit LabelIndex(const Names& names);
    /// Returns no_index if the label is unknown.
    Index find(std::string_view label) const;

private:
    const Names* names_;
};

/// A LabelCollector gives each new text the next position.
class LabelCollector : LabelSlots {
public:
    Index add(std::string_view label);
    /// Adds many labels at once, so that their waits for memory overlap.
    void add_all(std::span<const std::string_view> labels, Index* positions);
    const Names& names() const { return names_; }

private:
    Index add(std::string_view label, std::uint32_t hash);

    Names names_;
};

}  // namespace muxflow::host
