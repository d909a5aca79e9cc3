// These functions look things up in short lists.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

namespace muxflow::host {

using Names = std::vector<std::string>;

/// Returns the `name` of each item.
template <class Items>
Names names_of(const Items& items) {
    Names names;
    for (const auto& item : items) names.emplace_back(item.name);
    return names;
}

/// Returns the item with that `name`, or null.
template <class Items>
auto* find_named(Items& items, std::string_view name) {
    const auto found =
        std::ranges::find_if(items, [&](const auto& item) { return item.name == name; });
    return found == items.end() ? nullptr : &*found;
}

template <class Items, class Item>
bool contains(const Items& items, const Item& item) {
    return std::find(items.begin(), items.end(), item) != items.end();
}

}  // namespace muxflow::host
