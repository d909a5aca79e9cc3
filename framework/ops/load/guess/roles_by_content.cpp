// This guess tries the usual orders of columns on a sample of the rows, and takes the one that fits
// best.
#include <cmath>

#include "base/numbers.hpp"
#include "ops/load/guess/columns.hpp"

namespace muxflow::host {
namespace {

/// Returns the likelier readings first.
std::vector<Names> usual_readings(std::size_t columns, bool one_layer) {
    if (one_layer)
        return columns == 3 ? std::vector<Names>{{"source", "target", "weight"}}
                            : std::vector<Names>{};
    switch (columns) {
        case 3:
            return {{"source", "target", "weight"},
                    {"source", "target", "layer"},
                    {"layer", "source", "target"},
                    {"source", "layer", "target"}};
        case 4:
            return {{"layer", "source", "target", "weight"},
                    {"source", "target", "layer", "weight"},
                    {"source", "target", "weight", "layer"},
                    {"source", "source_layer", "target", "target_layer"},
                    {"source", "target", "layer", "ignore"}};
        case 5:
            return {{"source", "source_layer", "target", "target_layer", "weight"},
                    {"source_layer", "source", "target_layer", "target", "weight"},
                    {"source", "target", "layer", "weight", "ignore"},
                    {"source", "target", "weight", "layer", "ignore"}};
        default: return {};
    }
}

/// Gives the roles to the columns that may have one.
Names spread_over(const Names& roles, const std::vector<ColumnSample>& columns) {
    Names all;
    auto next = roles.begin();
    for (const ColumnSample& column : columns)
        all.push_back(column.ruled_out || next == roles.end() ? "ignore" : *next++);
    return all;
}

/// A weight is a number, and nothing else has fractions or signs.
bool is_possible(const Names& roles, const std::vector<ColumnSample>& columns) {
    for (std::size_t k = 0; k < roles.size(); ++k) {
        const ColumnSample& column = columns[k];
        if (roles[k] == "ignore") continue;
        if (roles[k] == "weight" ? !column.numeric
                                 : column.fractions || (column.numeric && column.negative))
            return false;
        if (roles[k] == "weight" && column.could_be_pubmed_ids() && roles.size() == 4 &&
            !columns.front().numeric)
            return false;
        if (roles[k].ends_with("layer") && !column.could_be_layers()) return false;
    }
    return true;
}

/// The two ends have many values, and share them.
double plausibility(const Names& roles, const std::vector<ColumnSample>& columns) {
    const auto values_of = [&](const char* role) -> const std::set<std::string>& {
        return columns[std::ranges::find(roles, role) - roles.begin()].values;
    };
    const std::set<std::string>& sources = values_of("source");
    const std::set<std::string>& targets = values_of("target");
    const auto shared = std::ranges::count_if(
        sources, [&](const std::string& value) { return targets.contains(value); });
    return std::log1p(shared) + std::log1p(std::min(sources.size(), targets.size()));
}

/// Where no usual order fits, any two columns may be the ends, and the others have no role.
std::vector<Names> readings_of_ends(const std::vector<ColumnSample>& columns) {
    constexpr std::size_t most_columns = 12;
    std::vector<Names> readings;
    for (std::size_t source = 0; source < std::min(columns.size(), most_columns); ++source) {
        for (std::size_t target = source + 1; target < std::min(columns.size(), most_columns);
             ++target) {
            if (columns[source].ruled_out || columns[target].ruled_out) continue;
            Names& roles = readings.emplace_back(columns.size(), "ignore");
            roles[source] = "source";
            roles[target] = "target";
        }
    }
    std::erase_if(readings, [&](const Names& roles) { return !is_possible(roles, columns); });
    return readings;
}

}  // namespace

std::optional<Guess> roles_by_content(std::vector<ColumnSample> columns,
                                      std::optional<std::size_t> time, bool one_layer) {
    if (time) columns[*time].ruled_out = true;
    const auto with_time = [&](Names roles) {
        if (time) roles[*time] = "time";
        return list_value(roles);
    };
    const auto usable = std::ranges::count(columns, false, &ColumnSample::ruled_out);
    std::vector<Names> readings = usual_readings(usable, one_layer || time);
    for (Names& roles : readings) roles = spread_over(roles, columns);
    std::erase_if(readings, [&](const Names& roles) { return !is_possible(roles, columns); });
    if (usable < 2) return Guess{"columns", list_value({"source", "target"})};
    if (usable == 2) return Guess{"columns", with_time(spread_over({"source", "target"}, columns))};
    const bool is_unusual = readings.empty();
    if (is_unusual) readings = readings_of_ends(columns);
    if (readings.empty()) return std::nullopt;
    std::ranges::stable_sort(readings, std::greater{},
                             [&](const Names& roles) { return plausibility(roles, columns); });
    const Names& best = readings.front();
    const auto number = [&](const char* role) {
        return std::ranges::find(best, role) - best.begin() + 1;
    };
    Names counts;
    for (const ColumnSample& column : columns) counts.push_back(format_count(column.values.size()));
    std::string why = fmt::format(
        "No header names the roles. Columns {} and {} were chosen as the ends, because they "
        "share\nthe most values; the columns have {} distinct ones.",
        number("source"), number("target"), list_of(counts, "and"));
    if (contains(best, "weight"))
        why += fmt::format(
            "\nColumn {} is the weight; unless larger means a stronger edge, write \"ignore\".",
            number("weight"));
    if (is_unusual) why += "\nCheck this: another column can be \"layer\" or \"weight\".";
    if (readings.size() > 1 && !is_unusual)
        why += fmt::format("\nThe next best reading is {}.", to_toml(with_time(readings[1])));
    return Guess{"columns", with_time(best), why};
}

}  // namespace muxflow::host
