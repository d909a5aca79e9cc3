// These functions do small jobs on text, mostly for messages.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/items.hpp"

namespace muxflow::host {

/// Changes ASCII letters only.
std::string lowercase(std::string_view text);
/// Takes off spaces and tabs, also no-break and zero-width ones.
std::string_view trim(std::string_view text);
std::string join(std::span<const std::string> items, std::string_view separator);

std::string with_each_replaced(std::string text, std::string_view mark, std::string_view value);

/// Returns a list like "a, b or c", cut short if there are many.
std::string list_of(std::span<const std::string> items, std::string_view conjunction);

/// Replaces control characters and cuts the text to `width` characters, so that it is safe to show
/// on a terminal.
std::string printable(std::string_view text, std::size_t width = 80);
/// Returns the number of characters in UTF-8 text.
std::size_t text_width(std::string_view text);
/// Returns the offset of the first byte that is not UTF-8, or npos.
std::size_t find_invalid_utf8(std::string_view text);

/// Returns the candidate that `name` is most likely a slip for, or null if none is close.
const std::string* nearest_name(std::string_view name, std::span<const std::string> candidates);
/// Returns the end of a message: "; did you mean 'x'?", else the candidates, else nothing.
std::string suggestion(std::string_view name, std::span<const std::string> candidates);

/// Returns the item with that `name`, or else the first whose name differs only in letter case.
template <class Items>
auto* find_named_in_any_case(Items& items, std::string_view name) {
    if (auto* exact = find_named(items, name)) return exact;
    const auto found = std::ranges::find_if(
        items, [&](const auto& item) { return lowercase(item.name) == lowercase(name); });
    return found == items.end() ? nullptr : &*found;
}

}  // namespace muxflow::host
