// A delimited table with a header: a partition, scores or seeds.
#include <algorithm>

#include "load/loaders.hpp"
#include "load/text/decimals.hpp"
#include "load/text/sniff.hpp"
#include "support/interrupt.hpp"
#include "support/numbers.hpp"
#include "table/formula_guard.hpp"

namespace muxflow::host {
namespace {

/// The cells as numbers, if all are. R writes NA for an empty cell.
template <class Number, class Parse>
std::optional<std::vector<Number>> as_numbers(const LabelCells& cells, Number empty, Parse parse) {
    std::vector<Number> values;
    for (const std::string& text : *cells.labels) {
        const std::optional<Number> value = text == "NA" || text == "NaN" ? empty : parse(text);
        if (!value || has_leading_zero(text)) return std::nullopt;
        values.push_back(*value);
    }
    std::vector<Number> numbers(cells.codes.size());
    std::ranges::transform(cells.codes, numbers.begin(),
                           [&](Index code) { return code == no_index ? empty : values[code]; });
    return numbers;
}

/// A column's distinct texts, with the offset of the row in which each first stands.
struct TextColumn {
    LabelCollector texts;
    std::vector<Index> codes;
    std::vector<std::size_t> first_seen;

    void add(std::string_view cell, std::size_t offset) {
        codes.push_back(cell.empty() ? no_index : texts.add(cell));
        first_seen.resize(texts.names().size(), offset);
    }
};

void warn_if_mostly_numbers(const std::string& name, const TextColumn& column, const TextFile& file,
                            Context& context) {
    const Names& texts = column.texts.names();
    const auto is_number = [](const std::string& text) {
        return parse_real(text) || parse_decimal_comma(text) || text == "NA";
    };
    const auto word = std::ranges::find_if_not(texts, is_number);
    if (word == texts.end() || 2 * std::ranges::count_if(texts, is_number) < std::ssize(texts))
        return;
    context.warn(fmt::format(
        "{}: '{}' is not a plain number, so all of the column '{}' is text; correct it if it "
        "should hold numbers",
        file.place(column.first_seen[word - texts.begin()]), printable(*word), printable(name)));
}

Column typed_column(const std::string& name, const TextColumn& column, const TextFile& file,
                    Dialect dialect, Context& context) {
    LabelCells cells{make_labels(column.texts.names()), column.codes};
    if (axis_of(name)) return {name, ColumnRole::key, std::move(cells)};
    const ColumnRole role = name == "component" ? ColumnRole::key : ColumnRole::value;
    if (auto integers = as_numbers(cells, no_integer, parse_integer))
        return {name, role, std::move(*integers)};
    DecimalMarks marks;
    if (auto reals = as_numbers(cells, no_real, [&](const std::string& text) {
            return marks.parse(text, column.first_seen[&text - cells.labels->data()]);
        })) {
        marks.check(file, dialect, context.params);
        return {name, role, std::move(*reals)};
    }
    warn_if_mostly_numbers(name, column, file, context);
    return {name, role, std::move(cells)};
}

/// Columns without a name, such as the index of R and pandas, stay empty here and are left out.
Names read_table_header(const RowReader& row) {
    Names names;
    for (const std::string_view field : row.fields()) {
        std::string name(without_formula_guard(field));
        if (axis_of(lowercase(name))) name = lowercase(name);
        if (!name.empty() && contains(names, name))
            throw row.error("two columns are named '{}'; rename one", printable(name));
        if (parse_real(name) && names.empty())
            throw row.error("the first row must name the columns, as in node,score");
        names.push_back(std::move(name));
    }
    while (names.back().empty()) names.pop_back();
    return names;
}

Result load_table(Context& context) {
    const TextFile file = read_text(context, context.params.text("path"));
    const auto names_a_key = [](const RowReader& row) {
        return std::ranges::any_of(row.fields(), [](std::string_view field) {
            return axis_of(lowercase(field)).has_value();
        });
    };
    const TableStart start =
        find_table(file, context.params.text("delimiter"), names_a_key, context);
    RowReader reader(file, start.dialect, start.offset);
    reader.next();
    Names names = read_table_header(reader);
    names.insert(names.begin(), start.row_names, "");
    std::vector<TextColumn> columns(names.size());
    Table table;
    for (; reader.next(); ++table.rows) {
        throw_if_interrupted();
        reader.expect_fields(names.size());
        for (std::size_t column = 0; column < names.size(); ++column) {
            const std::string_view cell = without_formula_guard(reader[column]);
            if (cell.empty() && axis_of(names[column]))
                throw reader.error("the {} is empty; fill it in or remove the row", names[column]);
            columns[column].add(cell, reader.row_start());
        }
    }
    if (table.rows == 0) throw Error("{} has a header and no rows", file.name());
    for (std::size_t column = 0; column < names.size(); ++column) {
        if (names[column].empty()) {
            context.note(fmt::format("ignored column {}, which has no name", column + 1));
        } else {
            table.columns.push_back(
                typed_column(names[column], columns[column], file, start.dialect, context));
        }
    }
    return {.tables = {{"table", std::make_shared<const Table>(std::move(table))}}};
}

}  // namespace

Op table_op() {
    return {.name = "table",
            .kind = StepKind::load,
            .help = "Reads a delimited table with a header, such as a partition, scores or seeds.",
            .params = {{.name = "path",
                        .type = ParamType::input_file,
                        .help = "The table.",
                        .required = true},
                       delimiter_param(),
                       decimal_param(),
                       encoding_param()},
            .tables = {{"table",
                        "The file's columns. Those named node, layer, node_a, node_b, layer_a, "
                        "layer_b or component are its keys."}},
            .check = check_encoding,
            .run = load_table};
}

}  // namespace muxflow::host
