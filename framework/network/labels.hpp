// The user's own names for nodes and layers. Inside, both are positions in such a list.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "support/text.hpp"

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

/// Finds a label's position. The names must outlive it.
class LabelIndex {
public:
    explicit LabelIndex(const Names& names);
    /// no_index if there is none.
    Index find(std::string_view label) const;

private:
    std::unordered_map<std::string_view, Index> positions_;
};

/// Gives each new text the next position.
class LabelCollector {
public:
    Index add(std::string_view label);
    const Names& names() const { return names_; }

private:
    struct Hash : std::hash<std::string_view> {
        using is_transparent = void;  // NOLINT(readability-identifier-naming): the standard's name
    };
    Names names_;
    std::unordered_map<std::string, Index, Hash, std::equal_to<>> positions_;
};

}  // namespace muxflow::host
