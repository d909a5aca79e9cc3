#include "load/roster.hpp"

#include <algorithm>
#include <map>

#include "load/text/header.hpp"
#include "load/text/sniff.hpp"
#include "support/numbers.hpp"
#include "table/formula_guard.hpp"

namespace muxflow::host {
namespace {

struct RosterColumns {
    bool header = false;
    std::size_t id = 0;
    std::optional<std::size_t> label;
    std::optional<std::size_t> x{};
    std::optional<std::size_t> y{};
};

RosterColumns find_roster_columns(const RowReader& first, Axis axis) {
    const std::string noun(name_of(axis));
    const auto id = find_column(first.fields(), {noun + "id", "id", noun});
    const auto label =
        find_column(first.fields(), {noun + "label", "label", noun + "name", "name"});
    if (!id && !label) return {false, 0, std::nullopt};
    return {
        true, id.value_or(first[0].empty() ? 1 : 0), label,
        find_column(first.fields(), {"nodex", "x", "nodelong", "longitude", "long", "lon", "lng"}),
        find_column(first.fields(), {"nodey", "y", "nodelat", "latitude", "lat"})};
}

/// A coordinate that is no number is one that the file does not give.
Place place_in(const RowReader& row, const RosterColumns& columns, std::size_t shift) {
    const auto number = [&](std::size_t column) {
        const std::string_view text = row[column + shift];
        return parse_real(text).value_or(parse_decimal_comma(text).value_or(no_real));
    };
    return {number(*columns.x), number(*columns.y)};
}

/// Files from the CoMuNe lab have gene names like "MF(ALPHA)1", quotes included, among bare ones.
/// So between spaces, quotes are syntax only where a label needs them or all labels have them.
void restore_needless_quotes(Names& labels, const std::vector<std::size_t>& quoted) {
    if (quoted.size() == labels.size()) return;
    for (const std::size_t row : quoted) {
        if (labels[row].find_first_of(" \t\"") == std::string::npos)
            labels[row] = '"' + labels[row] + '"';
    }
}

/// Results are keyed by label, so two nodes cannot share one.
void tell_labels_apart(Roster& roster, Context& context) {
    std::map<std::string, int> uses;
    for (const std::string& label : roster.labels) ++uses[label];
    Names changed;
    for (std::size_t i = 0; i < roster.labels.size(); ++i) {
        std::string& label = roster.labels[i];
        if (uses[label] == 1) continue;
        do {
            label += fmt::format(" ({})", roster.ids[i]);
        } while (!uses.emplace(label, 1).second);
        changed.push_back(label);
    }
    if (!changed.empty())
        context.warn(fmt::format("{} gives one label to several ids, so the ids were added: {}",
                                 roster.origin, list_of(changed, "and")));
}

void check_ids_distinct(const Roster& roster, const TextFile& file,
                        const std::vector<std::size_t>& starts) {
    const LabelIndex index(roster.ids);
    for (std::size_t row = 0; row < roster.ids.size(); ++row) {
        if (const Index first = index.find(roster.ids[row]); first != row) {
            throw TextError(file, starts[row], "the id '{}' stands on line {} too; remove one",
                            printable(roster.ids[row]), file.line_at(starts[first]));
        }
    }
}

}  // namespace

void finish_roster(Roster& roster, const TextFile& file, const std::vector<std::size_t>& starts,
                   Context& context) {
    unify_numbers(roster.ids);
    check_ids_distinct(roster, file, starts);
    for (std::size_t row = 0; row < roster.ids.size(); ++row) {
        if (roster.ids[row].empty())
            throw TextError(file, starts[row], "the id is empty; fill it in or remove the row");
        if (roster.labels[row].empty()) roster.labels[row] = roster.ids[row];
    }
    tell_labels_apart(roster, context);
}

Roster read_roster(const std::filesystem::path& path, Axis axis, Context& context) {
    const TextFile file = read_text(context, path);
    const TableStart start = find_table(
        file, "auto", [&](const RowReader& row) { return find_roster_columns(row, axis).header; },
        context);
    const Dialect dialect = start.dialect;
    RowReader reader(file, dialect, start.offset);
    reader.next();
    RosterColumns columns = find_roster_columns(reader, axis);
    const std::size_t width = reader.filled_width() + start.row_names;
    columns.id += start.row_names;
    if (columns.label) *columns.label += start.row_names;
    if (columns.header && !reader.next())
        throw Error("{} has no rows; it must list each {} as 'id label'", file.name(),
                    name_of(axis));
    const bool has_places = columns.x && columns.y;
    if (!columns.label && width > (has_places ? 3 : 1)) {
        context.warn(
            fmt::format("{} has no column named 'label', so the ids stay; to use labels, begin the "
                        "file with a header such as 'id label'",
                        file.name()));
    }

    Roster roster{.origin = file.name()};
    std::vector<std::size_t> starts;
    std::vector<std::size_t> quoted;
    std::optional<std::size_t> first_overlong;
    do {
        if (dialect.delimiter == ' ' && reader.size() > width) {
            first_overlong = first_overlong.value_or(reader.row_start());
        } else {
            reader.expect_fields(width);
        }

        if (columns.label && dialect.delimiter == ' ' && reader.was_quoted(*columns.label))
            quoted.push_back(starts.size());
        starts.push_back(reader.row_start());
        if (has_places) roster.places.push_back(place_in(reader, columns, start.row_names));
        roster.ids.emplace_back(without_formula_guard(reader[columns.id]));
        roster.labels.emplace_back(columns.label ? without_formula_guard(reader[*columns.label])
                                                 : "");
    } while (reader.next());

    if (first_overlong && columns.label) {
        context.warn(
            fmt::format("{}: the row has more words than the header, and its label is one word of "
                        "them; put quotes round a label that holds spaces",
                        file.place(*first_overlong)));
    }
    restore_needless_quotes(roster.labels, quoted);
    finish_roster(roster, file, starts, context);
    return roster;
}

}  // namespace muxflow::host
