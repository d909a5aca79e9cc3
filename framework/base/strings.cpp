#include "base/strings.hpp"

#include <cstdint>
#include <cstring>
#include <numeric>

#include <boost/locale/utf.hpp>
#include <fmt/core.h>

namespace muxflow::host {
namespace {

bool starts_character(char byte) {
    return boost::locale::utf::utf_traits<char>::is_lead(byte);
}

/// Counts insertions, deletions, changes and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> two_above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            row[j] = std::min(
                {above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = std::min(row[j], two_above[j - 2] + 1);
        }
    }
    return row.back();
}

}  // namespace

std::string lowercase(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
    }
    return lower;
}

std::string_view trim(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space :
             {" ", "\t", "\xc2\xa0", "\xe2\x80\x8b", "\xef\xbb\xbf"}) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

std::string join(std::span<const std::string> items, std::string_view separator) {
    std::string text;
    for (const std::string& item : items)
        text.append(&item == items.data() ? "" : separator).append(item);
    return text;
}

std::string with_each_replaced(std::string text, std::string_view mark, std::string_view value) {
    for (std::size_t at = text.find(mark); at != std::string::npos;
         at = text.find(mark, at + value.size()))
        text.replace(at, mark.size(), value);
    return text;
}

std::string list_of(std::span<const std::string> items, std::string_view conjunction) {
    constexpr std::size_t most = 12;
    Names shown;
    for (const std::string& item : items.first(std::min(items.size(), most)))
        shown.push_back(printable(item));
    if (items.size() > most) shown.push_back(fmt::format("{} more", items.size() - most));
    if (shown.size() < 2) return join(shown, "");
    return fmt::format("{} {} {}", join(std::span(shown).first(shown.size() - 1), ", "),
                       conjunction, shown.back());
}

std::string printable(std::string_view text, std::size_t width) {
    const bool cut = text_width(text) > width;
    std::string shown;
    std::size_t characters = 0;
    for (const char c : text) {
        if (starts_character(c) && ++characters >= width && cut) return shown + "…";
        shown += static_cast<unsigned char>(c) < ' ' || c == '\x7f' ? ' ' : c;
    }
    return shown;
}

std::size_t text_width(std::string_view text) {
    return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

std::size_t find_invalid_utf8(std::string_view text) {
    namespace utf = boost::locale::utf;
    const char* end = text.data() + text.size();
    for (const char* at = text.data(); at != end;) {
        if (std::uint64_t eight = 0; end - at >= 8) {
            std::memcpy(&eight, at, 8);
            if ((eight & 0x8080808080808080) == 0) {  // All eight bytes are ASCII.
                at += 8;
                continue;
            }
        }
        const auto offset = static_cast<std::size_t>(at - text.data());
        const utf::code_point point = utf::utf_traits<char>::decode(at, end);
        if (point == utf::illegal || point == utf::incomplete) return offset;
    }
    return std::string_view::npos;
}

const std::string* nearest_name(std::string_view name, std::span<const std::string> candidates) {
    constexpr std::size_t longest_name = 100;
    if (name.size() > longest_name) return nullptr;
    const std::string typed = lowercase(name);
    const std::string* nearest = nullptr;
    std::size_t best = (typed.size() + 1) / 3 + 1;
    for (const std::string& candidate : candidates) {
        if (candidate.size() > longest_name) continue;
        const std::string full = lowercase(candidate);
        // "pagerank" is near "versatility.pagerank".
        const std::string_view last_part = std::string_view(full).substr(full.rfind('.') + 1);
        const std::size_t distance =
            std::min(edit_distance(typed, full), edit_distance(typed, last_part));
        if (distance < best) {
            best = distance;
            nearest = &candidate;
        }
    }
    return nearest;
}

std::string suggestion(std::string_view name, std::span<const std::string> candidates) {
    if (const std::string* nearest = nearest_name(name, candidates))
        return fmt::format("; did you mean '{}'?", printable(*nearest));
    return candidates.empty() ? "" : "; expected " + list_of(candidates, "or");
}

}  // namespace muxflow::host
