// Dates and times as people write them. A time without a zone is taken as UTC.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/items.hpp"

namespace muxflow::host {

/// This decides whether 01/02/2024 is in February or in January.
enum class DateOrder { day_first, month_first };

/// Returns the seconds since 1970. The forms are 2024-02-01, 2024/02/01, 2024-02,
/// 01/02/2024, 1.2.2024, 1/2/24, 02/2024, 1 Feb 2024, Feb 1, 2024 and Feb 2024, each perhaps
/// followed by a time and a zone.
std::optional<double> parse_date(std::string_view text, DateOrder order);

/// Reads digits alone: 202402, 20240201, 202402010930 or 20240201093000, from 1700 to 2199.
std::optional<double> parse_compact_date(std::string_view text);

/// Returns the seconds since 1970 at the start of a day, or nothing if there is no such day.
std::optional<double> seconds_of_day(int year, int month, int day);

/// Writes "2024-02-01 09:30:00".
std::string format_date_time(double seconds);

/// Collects which of the two orders all texts so far allow.
class DateOrderEvidence {
public:
    void see(std::string_view text);

    bool all_are_dates() const { return day_first_ || month_first_; }
    /// Tells whether both orders fit, and read some text differently.
    bool is_ambiguous() const { return day_first_ && month_first_ && !example_.empty(); }
    DateOrder order() const { return day_first_ ? DateOrder::day_first : DateOrder::month_first; }
    const std::string& ambiguous_example() const { return example_; }

private:
    bool day_first_ = true;
    bool month_first_ = true;
    std::string example_;
};

/// Returns the positions of the texts in order of time, or nothing unless all are dates. `setting`
/// is "auto", "day_first" or "month_first". Throws if the order cannot be told.
std::optional<std::vector<std::uint32_t>> chronological_order(const Names& texts,
                                                              std::string_view setting);

}  // namespace muxflow::host
