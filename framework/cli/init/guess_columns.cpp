// The roles of an edge table's columns: from the header if it names them, else from what they hold.
#include <set>

#include "cli/init/recognise.hpp"
#include "load/edge_columns.hpp"
#include "load/text/header.hpp"
#include "load/text/sniff.hpp"
#include "support/numbers.hpp"

namespace muxflow::host {
namespace {

struct ColumnSample {
    std::set<std::string> values;
    bool numeric = true;     ///< Could be weights.
    bool fractions = false;  ///< Could be nothing else.
};

/// The rows after the reader's own.
std::vector<ColumnSample> sample_columns(RowReader reader) {
    constexpr int most_rows = 100'000;
    std::vector<ColumnSample> columns(reader.filled_width());
    for (int row = 0; row < most_rows && reader.next(); ++row) {
        for (std::size_t k = 0; k < std::min(columns.size(), reader.size()); ++k) {
            if (!columns[k].values.emplace(reader[k]).second) continue;
            const auto number =
                parse_real(reader[k]) ? parse_real(reader[k]) : parse_decimal_comma(reader[k]);
            columns[k].numeric &= number >= 0.0;
            columns[k].fractions |= number && *number != std::floor(*number);
        }
    }
    return columns;
}

/// How well the roles fit: the two ends share many values, a layer has few, and a weight is a
/// number.
double plausibility(const Names& roles, const std::vector<ColumnSample>& columns) {
    const auto column = [&](const char* role) -> const ColumnSample& {
        return columns[std::ranges::find(roles, role) - roles.begin()];
    };
    const auto shared = std::ranges::count_if(
        column("source").values,
        [&](const std::string& value) { return column("target").values.contains(value); });
    double score = std::log1p(shared) + std::log1p(std::min(column("source").values.size(),
                                                            column("target").values.size()));
    for (std::size_t k = 0; k < roles.size(); ++k) {
        if (roles[k] == "weight" ? !columns[k].numeric : columns[k].fractions) score -= 100;
    }
    return score;
}

/// `index` is 1 if a column of row numbers stands before these, else 0.
Guess roles_by_content(const std::vector<ColumnSample>& columns, std::size_t index,
                       bool one_layer) {
    const auto listed = [&](Names roles) {
        roles.insert(roles.begin(), index, "ignore");
        return list_value(roles);
    };
    std::vector<Names> readings;
    if (columns.size() == 3)
        readings = {{"source", "target", "weight"},
                    {"source", "target", "layer"},
                    {"layer", "source", "target"},
                    {"source", "layer", "target"}};
    if (columns.size() == 4)
        readings = {{"layer", "source", "target", "weight"},
                    {"source", "target", "layer", "weight"},
                    {"source", "target", "weight", "layer"},
                    {"source", "source_layer", "target", "target_layer"}};
    if (columns.size() == 5)
        readings = {{"source", "source_layer", "target", "target_layer", "weight"},
                    {"source_layer", "source", "target_layer", "target", "weight"}};
    if (readings.empty() || (one_layer && columns.size() > 3)) {
        Names roles{"source", "target"};
        roles.resize(std::max<std::size_t>(2, columns.size()), "ignore");
        return {"columns", listed(roles),
                columns.size() > 2 ? "A guess: the first two columns are the ends. Others can be "
                                     "\"weight\" or \"layer\"."
                                   : ""};
    }
    if (one_layer) readings.resize(1);
    std::ranges::stable_sort(readings, std::greater{},
                             [&](const Names& roles) { return plausibility(roles, columns); });
    const Names& best = readings.front();
    const auto number = [&](const char* role) {
        return std::ranges::find(best, role) - best.begin() + 1 + index;
    };
    Names counts;
    for (const ColumnSample& column : columns) counts.push_back(format_count(column.values.size()));
    std::string why = fmt::format(
        "No header names the roles. Columns {} and {} were chosen as the ends, because they "
        "share\nthe most values; the columns have {} distinct ones.",
        number("source"), number("target"), list_of(counts, "and"));
    if (readings.size() > 1)
        why += fmt::format("\nThe next best reading is {}.", to_toml(listed(readings[1])));
    return {"columns", listed(best), why};
}

std::vector<Guess> roles_by_header(const RowReader& header, bool one_layer) {
    Value::Map roles;
    for (const auto& [role, column] : roles_in_header(header))
        roles.push_back({role, {std::string(header[column])}});
    Names channels;
    for (const char* channel :
         {"neighborhoodonchromosome", "neighborhood", "genefusion", "fusion",
          "phylogeneticcooccurrence", "cooccurence", "coexpression",
          "experimentallydeterminedinteraction", "experimental", "databaseannotated", "database",
          "automatedtextmining", "textmining"}) {
        if (const auto column = find_column(header.fields(), {channel}))
            channels.emplace_back(header[*column]);
    }
    const bool string_export = channels.size() > 2 && !one_layer;
    Names weights{"score", "combinedscore", "value", "strength"};
    for (const std::string_view field : header.fields()) {
        if (plain_column_name(field).starts_with("weight"))
            weights.insert(weights.begin(), plain_column_name(field));
    }
    if (const auto weight = find_column(header.fields(), weights);
        weight && !string_export && find_named(roles, "weight") == nullptr)
        roles.push_back({"weight", {std::string(header[*weight])}});
    const bool has_layer = one_layer || std::ranges::any_of(roles, [](const Field& role) {
                               return role.name.ends_with("layer");
                           });
    RowReader row = header;
    if (const auto type = find_column(header.fields(), {"interaction", "relation", "type"});
        type && !has_layer && row.next() && *type < row.size()) {
        if (!lowercase(row[*type]).ends_with("directed"))
            roles.push_back({"layer", {std::string(header[*type])}});
    }
    std::vector<Guess> guesses{{"columns",
                                {roles},
                                fmt::format("From the header: {}.\nOther columns are ignored; add "
                                            "one here if it is the weight or the layer.",
                                            list_of(header.names(), "and"))}};
    if (string_export)
        guesses.push_back({"layer_columns", list_value(channels),
                           "A STRING export: each channel of evidence becomes a layer."});
    return guesses;
}

}  // namespace

std::vector<Guess> guess_columns(const TextFile& file, bool one_layer) {
    const Value::Map biogrid{{"source", {"Official Symbol Interactor A"}},
                             {"target", {"Official Symbol Interactor B"}},
                             {"layer", {"Experimental System"}}};
    const auto is_biogrid = [&](const RowReader& row) {
        return std::ranges::all_of(biogrid, [&](const Field& role) {
            return contains(row.fields(), to_plain_text(role.value));
        });
    };
    Context quiet;
    const TableStart start = find_table(
        file, "auto",
        [&](const RowReader& row) { return is_biogrid(row) || is_edge_header(row, {}); }, quiet);
    RowReader first(file, start.dialect, start.offset);
    first.next();
    if (is_biogrid(first))
        return {{"columns",
                 {Value::Map(biogrid.begin(), biogrid.end() - (one_layer ? 1 : 0))},
                 "A BioGRID export."}};
    const auto named = roles_in_header(first);
    if (named.contains("source") && named.contains("target") && !contains(first.fields(), "V3"))
        return roles_by_header(first, one_layer);

    std::vector<ColumnSample> columns = sample_columns(first);
    const std::size_t index = first[0].empty() ? 1 : 0;
    const std::set<std::string> names(first.fields().begin() + 1, first.fields().end());
    if (index == 1 && columns.back().numeric && columns.front().values == names)
        throw Error("{} is an adjacency matrix; write it as a list with one edge a row",
                    file.name());
    bool header = index == 1 || is_edge_header(first, {}) ||
                  (columns.size() > 1 &&
                   looks_like_header(first, {.width = columns.size(), .source = 0, .target = 1}));
    for (std::size_t k = 2; k < columns.size(); ++k)
        header |= !columns[k].values.empty() && columns[k].numeric && !parse_real(first[k]) &&
                  !parse_decimal_comma(first[k]);
    for (std::size_t k = 0; k < columns.size() && !header; ++k) columns[k].values.emplace(first[k]);
    if (index == 1) columns.erase(columns.begin());
    return {
        roles_by_content(columns, index, one_layer),
        {"header", {header}, fmt::format("The first row is: {}.", list_of(first.names(), "and"))}};
}

}  // namespace muxflow::host
