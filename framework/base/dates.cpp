#include "base/dates.hpp"

#include <array>
#include <chrono>
#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "base/numbers.hpp"
#include "base/strings.hpp"

namespace muxflow::host {
namespace {

class DateScanner {
public:
    explicit DateScanner(std::string_view text) : rest_(text) {}

    struct Part {
        int value = 0;
        int digits = 0;  ///< This is 0 for the name of a month.
    };

    bool done() const { return rest_.empty(); }
    char peek() const { return done() ? '\0' : rest_.front(); }

    /// `word` is in lower case.
    bool take(std::string_view word) {
        if (rest_.size() < word.size() || lowercase(rest_.substr(0, word.size())) != word)
            return false;
        rest_.remove_prefix(word.size());
        return true;
    }

    std::optional<Part> number(int most_digits = 4) {
        Part part;
        for (; peek() >= '0' && peek() <= '9' && part.digits < most_digits; rest_.remove_prefix(1))
            part = {10 * part.value + (peek() - '0'), part.digits + 1};
        return part.digits > 0 ? std::optional(part) : std::nullopt;
    }

    std::optional<Part> number_or_month() {
        static constexpr std::array<std::string_view, 12> months{
            "january", "february", "march",     "april",   "may",      "june",
            "july",    "august",   "september", "october", "november", "december"};
        if (const auto part = number()) return part;
        for (int month = 0; month < 12; ++month) {
            if (take(months.at(month)) || take(months.at(month).substr(0, 3)))
                return Part{month + 1, 0};
        }
        return std::nullopt;
    }

    double fraction() {
        double value = 0;
        double unit = 1;
        while (const auto digit = number(1)) value += digit->value * (unit /= 10);
        return value;
    }

private:
    std::string_view rest_;
};

using DatePart = DateScanner::Part;

/// Two digits mean 1969 to 2068, as in POSIX. Any other length is no year.
int full_year(DatePart part) {
    if (part.digits == 2) return part.value + (part.value < 69 ? 2000 : 1900);
    return part.digits == 4 ? part.value : 0;
}

std::optional<double> month_from(DatePart a, DatePart b, char separator) {
    const bool numeric = a.digits > 0 && b.digits > 0;
    if (numeric && (separator == '.' || separator == ' ')) return std::nullopt;
    if (a.digits == 4 && (b.digits == 2 || b.digits == 0))
        return seconds_of_day(a.value, b.value, 1);
    // "May 12" is a day without a year.
    const bool has_year = b.digits == 4 || (a.digits == 0 && separator == '-');
    return a.digits <= 2 && has_year ? seconds_of_day(full_year(b), a.value, 1) : std::nullopt;
}

std::optional<double> day_from(DatePart a, DatePart b, DatePart c, char separator,
                               DateOrder order) {
    const bool numeric = a.digits > 0 && b.digits > 0;
    if (b.digits > 2 || c.digits == 0 || (numeric && separator == ' ')) return std::nullopt;
    if (a.digits == 4)
        return c.digits <= 2 ? seconds_of_day(a.value, b.value, c.value) : std::nullopt;
    // 1.2.10 and 1-2-10 are more often versions and codes.
    if (a.digits > 2 || (numeric && c.digits == 2 && separator != '/') || a.digits + b.digits == 0)
        return std::nullopt;
    const bool month_first = a.digits == 0 || (numeric && order == DateOrder::month_first);
    return month_first ? seconds_of_day(full_year(c), a.value, b.value)
                       : seconds_of_day(full_year(c), b.value, a.value);
}

std::optional<double> scan_day(DateScanner& text, DateOrder order) {
    const auto a = text.number_or_month();
    const char separator = text.peek();
    if (!a || !contains(std::string_view("-/. "), separator)) return std::nullopt;
    text.take({&separator, 1});
    const auto b = text.number_or_month();
    if (!b) return std::nullopt;
    if (text.done()) return month_from(*a, *b, separator);
    if (a->digits == 0) text.take(",");
    const auto c = text.take({&separator, 1}) ? text.number() : std::nullopt;
    return c ? day_from(*a, *b, *c, separator, order) : std::nullopt;
}

/// Returns the seconds by which the zone is ahead of UTC.
std::optional<double> scan_zone(DateScanner& text) {
    if (text.take("z") || text.take("utc") || text.take("gmt") || text.done()) return 0;
    const bool behind = text.take("-");
    const auto hours = behind || text.take("+") ? text.number(2) : std::nullopt;
    if (!hours) return std::nullopt;
    text.take(":");
    return (behind ? -1 : 1) *
           (3600.0 * hours->value + 60.0 * text.number(2).value_or(DatePart{}).value);
}

std::optional<double> scan_time(DateScanner& text) {
    const auto hours = text.number(2);
    const auto minutes = hours && text.take(":") ? text.number(2) : std::nullopt;
    if (!minutes) return std::nullopt;
    double seconds = text.take(":") ? text.number(2).value_or(DatePart{99}).value : 0;
    if (text.take(".")) seconds += text.fraction();
    text.take(" ");
    int hour = hours->value;
    if (const bool afternoon = text.take("pm"); afternoon || text.take("am")) {
        hour = hour > 12 ? 99 : hour % 12 + (afternoon ? 12 : 0);
        text.take(" ");
    }
    const auto zone = scan_zone(text);
    if (!zone || hour > 24 || minutes->value > 59 || seconds >= 61) return std::nullopt;
    return 3600.0 * hour + 60.0 * minutes->value + seconds - *zone;
}

std::vector<std::uint32_t> order_by_date(const Names& texts, DateOrder order) {
    std::vector<std::optional<double>> times;
    for (const std::string& text : texts) times.push_back(parse_date(text, order));
    std::vector<std::uint32_t> positions(texts.size());
    std::iota(positions.begin(), positions.end(), 0);
    std::ranges::stable_sort(positions, {}, [&](std::uint32_t k) { return times[k]; });
    return positions;
}

}  // namespace

std::optional<double> seconds_of_day(int year, int month, int day) {
    if (year < 1000 || month > 12 || day > 31) return std::nullopt;
    const auto date = std::chrono::year(year) / month / day;
    if (!date.ok()) return std::nullopt;
    return 86400.0 * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count());
}

std::optional<double> parse_date(std::string_view text, DateOrder order) {
    DateScanner scanner(text);
    const auto day = scan_day(scanner, order);
    if (!day || scanner.done()) return day;
    const auto time = scanner.take("t") || scanner.take(" ") || scanner.take(", ")
                          ? scan_time(scanner)
                          : std::nullopt;
    return time && scanner.done() ? std::optional(*day + *time) : std::nullopt;
}

std::string format_date_time(double seconds) {
    const double day = std::floor(seconds / 86400);
    const auto rest = static_cast<int>(seconds - 86400 * day);
    const std::chrono::year_month_day date{
        std::chrono::sys_days(std::chrono::days(static_cast<int>(day)))};
    return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{:02}", static_cast<int>(date.year()),
                       static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                       rest / 3600, rest / 60 % 60, rest % 60);
}

void DateOrderEvidence::see(std::string_view text) {
    if (!all_are_dates()) return;
    const auto day_first = parse_date(text, DateOrder::day_first);
    const auto month_first = parse_date(text, DateOrder::month_first);
    day_first_ = day_first_ && day_first;
    month_first_ = month_first_ && month_first;
    if (example_.empty() && day_first != month_first) example_ = text;
}

std::optional<std::vector<std::uint32_t>> chronological_order(const Names& texts,
                                                              std::string_view setting) {
    DateOrderEvidence evidence;
    for (const std::string& text : texts) evidence.see(text);
    const auto is_date = [](const std::string& text) {
        return parse_date(text, DateOrder::day_first) || parse_date(text, DateOrder::month_first);
    };
    if (!std::ranges::all_of(texts, is_date)) return std::nullopt;
    if (setting != "auto" || !evidence.all_are_dates()) {
        const DateOrder order =
            setting == "month_first" ? DateOrder::month_first : DateOrder::day_first;
        const auto misfit = std::ranges::find_if(
            texts, [&](const std::string& text) { return !parse_date(text, order); });
        if (misfit == texts.end()) return order_by_date(texts, order);
        throw Error(
            "the layer '{}' is no date with the {} first, as the others are; write all dates "
            "alike, or correct 'date_order'",
            printable(*misfit), order == DateOrder::day_first ? "day" : "month");
    }
    std::vector<std::uint32_t> positions = order_by_date(texts, evidence.order());
    if (evidence.is_ambiguous() && positions != order_by_date(texts, DateOrder::month_first))
        throw Error(
            "the layers are dates such as '{}', whose order depends on whether the day or the "
            "month comes first; set date_order = \"day_first\" or \"month_first\"",
            printable(evidence.ambiguous_example()));
    return positions;
}

std::optional<double> parse_compact_date(std::string_view text) {
    if (!contains(std::array<std::size_t, 4>{6, 8, 12, 14}, text.size()) ||
        text.find_first_not_of("0123456789") != std::string_view::npos)
        return std::nullopt;
    const auto part = [&](std::size_t at, std::size_t size, int absent) {
        return at < text.size() ? static_cast<int>(parse_integer(text.substr(at, size)).value_or(0))
                                : absent;
    };
    const int year = part(0, 4, 0);
    const auto midnight = seconds_of_day(year, part(4, 2, 1), part(6, 2, 1));
    if (!midnight || year < 1700 || year > 2199 || part(8, 2, 0) > 23 || part(10, 2, 0) > 59 ||
        part(12, 2, 0) > 60)
        return std::nullopt;
    return *midnight + 3600 * part(8, 2, 0) + 60 * part(10, 2, 0) + part(12, 2, 0);
}

}  // namespace muxflow::host
