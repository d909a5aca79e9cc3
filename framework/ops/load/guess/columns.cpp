// The roles of an edge table's columns come from the header if it names them, else from what they
// hold.
#include "ops/load/guess/columns.hpp"

#include <set>

#include "base/numbers.hpp"
#include "io/text/header.hpp"
#include "io/text/sniff.hpp"
#include "ops/load/edge_columns.hpp"

namespace muxflow::host {
namespace {

/// Samples the rows after the reader's own.
std::vector<ColumnSample> sample_columns(RowReader reader) {
    constexpr int most_rows = 100'000;
    std::vector<ColumnSample> columns(reader.filled_width());
    for (int row = 0; row < most_rows && reader.next(); ++row) {
        for (std::size_t k = 0; k < std::min(columns.size(), reader.size()); ++k) {
            ++columns[k].rows;
            if (!columns[k].values.emplace(reader[k]).second) continue;
            const auto number =
                parse_real(reader[k]) ? parse_real(reader[k]) : parse_decimal_comma(reader[k]);
            columns[k].numeric &= number >= 0.0;
            columns[k].fractions |= number && *number != std::floor(*number);
        }
    }
    return columns;
}

/// Tells whether the name is empty, or is that of numbers that are no edge weights.
bool name_rules_out_roles(std::string_view name) {
    const std::string plain = plain_column_name(name);
    return name.empty() || plain.starts_with("pubmed") || plain.find("pval") != std::string::npos ||
           contains(Names{"p", "padj", "fdr", "qvalue", "evalue", "pmid", "doi"}, plain);
}

/// Finds the layer column by its name, or else by its few texts that recur.
std::optional<std::size_t> layer_column(const RowReader& header,
                                        const std::vector<ColumnSample>& columns) {
    std::vector<std::size_t> candidates;
    if (const auto named = find_column(header.fields(), {"interaction", "relation", "type"}))
        candidates.push_back(*named);
    for (std::size_t k = 0; k < columns.size(); ++k) {
        const ColumnSample& column = columns[k];
        if (role_of_column(header[k]).empty() && !name_rules_out_roles(header[k]) &&
            !column.numeric && !column.fractions && column.has_few_values() &&
            column.values.size() > 1 && column.values.size() <= 30)
            candidates.push_back(k);
    }
    for (const std::size_t k : candidates) {
        const std::set<std::string>& values = columns[k].values;
        if (!values.empty() && !values.contains("") &&
            !lowercase(*values.begin()).ends_with("directed"))
            return k;
    }
    return std::nullopt;
}

/// Tells whether the row has words that never come again, above a column whose values recur.
bool first_row_is_unique(const RowReader& first, const std::vector<ColumnSample>& columns) {
    for (const std::string& field : first.names()) {
        const auto has_it = [&](const ColumnSample& column) {
            return column.values.contains(field);
        };
        if (parse_real(field) || std::ranges::any_of(columns, has_it)) return false;
    }
    return std::ranges::any_of(columns, [](const ColumnSample& column) {
        return column.rows > 0 && column.has_few_values();
    });
}

std::vector<Guess> roles_by_header(const RowReader& header,
                                   const std::vector<ColumnSample>& columns, bool one_layer) {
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
        weight && columns[*weight].numeric && !string_export &&
        find_named(roles, "weight") == nullptr)
        roles.push_back({"weight", {std::string(header[*weight])}});
    const bool has_layer = one_layer || std::ranges::any_of(roles, [](const Field& role) {
                               return role.name.ends_with("layer");
                           });
    if (const auto layer = layer_column(header, columns); layer && !has_layer && !string_export)
        roles.push_back({"layer", {std::string(header[*layer])}});
    Names unused = header.names();
    std::erase(unused, "");
    for (const Field& role : roles) std::erase(unused, to_plain_text(role.value));
    std::string why = "From the header.";
    if (!unused.empty())
        why += fmt::format(
            "\nCheck this: it ignores {}.\nAdd a column here if it is the weight or the layer.",
            list_of(unused, "and"));
    std::vector<Guess> guesses{{"columns", {roles}, why}};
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

    const TableStart start = find_table(file, "auto", [&](const RowReader& row) {
        return is_biogrid(row) || is_edge_header(row, {});
    });
    RowReader first(file, start.dialect, start.offset);
    first.next();
    if (is_biogrid(first))
        return {{"columns",
                 {Value::Map(biogrid.begin(), biogrid.end() - (one_layer ? 1 : 0))},
                 "A BioGRID export."}};
    std::vector<ColumnSample> columns = sample_columns(first);
    const auto named = roles_in_header(first);
    if (named.contains("source") && named.contains("target") && !contains(first.fields(), "V3"))
        return roles_by_header(first, columns, one_layer);

    const std::size_t index = first[0].empty() ? 1 : 0;
    const std::set<std::string> names(first.fields().begin() + 1, first.fields().end());
    if (index == 1 && columns.back().numeric && columns.front().values == names)
        throw Error("{} is an adjacency matrix; write it as a list with one edge a row",
                    file.name());
    bool header = index == 1 || is_edge_header(first, {}) || first_row_is_unique(first, columns) ||
                  (columns.size() > 1 &&
                   looks_like_header(first, {.width = columns.size(), .source = 0, .target = 1}));
    for (std::size_t k = 2; k < columns.size(); ++k)
        header |= !columns[k].values.empty() && columns[k].numeric && !parse_real(first[k]) &&
                  !parse_decimal_comma(first[k]);
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (!header) columns[k].values.emplace(first[k]);
        columns[k].ruled_out = header && name_rules_out_roles(first[k]);
    }
    return {
        roles_by_content(columns, one_layer),
        {"header", {header}, fmt::format("The first row is: {}.", list_of(first.names(), "and"))}};
}

std::optional<Guess> stated_direction(const TextFile& file) {
    const std::string start = lowercase(file.text().substr(0, 300));
    if (start.find("directed") == std::string::npos) return std::nullopt;
    const bool directed = start.find("undirected") == std::string::npos;
    return Guess{"directed",
                 {directed},
                 fmt::format("Check this: the file's first lines have the word \"{}directed\".",
                             directed ? "" : "un")};
}

}  // namespace muxflow::host
