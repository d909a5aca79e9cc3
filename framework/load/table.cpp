// A delimited table with a header: a partition, scores or seeds.
#include <algorithm>

#include "load/loaders.hpp"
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

Column typed_column(const std::string& name, LabelCells cells) {
    if (axis_of(name)) return {name, ColumnRole::key, std::move(cells)};
    const ColumnRole role = name == "component" ? ColumnRole::key : ColumnRole::value;
    if (auto integers = as_numbers(cells, no_integer, parse_integer))
        return {name, role, std::move(*integers)};
    if (auto reals = as_numbers(cells, no_real, parse_real)) return {name, role, std::move(*reals)};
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
    const TextFile file(context.read(context.params.text("path")));
    RowReader reader(file, choose_dialect(file, context.params));
    if (!reader.next())
        throw Error("{} has no rows; it needs a header and then the values", file.name());
    const Names names = read_table_header(reader);

    std::vector<LabelCollector> texts(names.size());
    std::vector<std::vector<Index>> codes(names.size());
    Table table;
    for (; reader.next(); ++table.rows) {
        throw_if_interrupted();
        reader.expect_fields(names.size());
        for (std::size_t column = 0; column < names.size(); ++column) {
            const std::string_view cell = without_formula_guard(reader[column]);
            if (cell.empty() && axis_of(names[column]))
                throw reader.error("the {} is empty; fill it in or remove the row", names[column]);
            codes[column].push_back(cell.empty() ? no_index : texts[column].add(cell));
        }
    }
    if (table.rows == 0) throw Error("{} has a header and no rows", file.name());
    for (std::size_t column = 0; column < names.size(); ++column) {
        if (names[column].empty()) {
            context.note(fmt::format("ignored column {}, which has no name", column + 1));
        } else {
            table.columns.push_back(typed_column(
                names[column], {make_labels(texts[column].names()), std::move(codes[column])}));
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
                       delimiter_param()},
            .tables = {{"table",
                        "The file's columns. Those named node, layer, node_a, node_b, layer_a, "
                        "layer_b or component are its keys."}},
            .run = load_table};
}

}  // namespace muxflow::host
