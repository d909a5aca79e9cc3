#include "engine/pipeline/sweep_reader.hpp"

#include <set>

#include "base/numbers.hpp"
#include "engine/pipeline/toml.hpp"
#include "engine/pipeline/variables.hpp"
#include "op/text_input.hpp"

namespace muxflow::host {
namespace {

/// Reads a cell as a number, a flag, a list such as ["a", "b"], or text.
Value cell_as_parameter(const std::string& text) {
    if (has_leading_zero(text)) return {text};
    if (const auto integer = parse_integer(text)) return {*integer, {}, text};
    if (const auto real = parse_real(text)) return {*real, {}, text};
    const bool may_group_thousands = text.size() - text.find(',') == 4 && !text.starts_with("0,");
    if (const auto real = parse_decimal_comma(text); real && !may_group_thousands)
        return {*real, {}, with_each_replaced(text, ",", ".")};
    if (const std::string word = lowercase(text); word == "true" || word == "false")
        return {word == "true", {}, text};
    Diagnostics ignored;
    const auto list = text.starts_with('[') ? parse_toml("list = " + text, ignored) : std::nullopt;
    return list && list->size() == 1 ? list->front().value : Value{text};
}

/// A column that no parameter is named after takes the name of one that differs only in letter
/// case.
SweepAxis axis_of_rows(TableText table, const Names& used) {
    for (const std::string& name : used) {
        TextColumn* column = find_named_in_any_case(table.columns, name);
        if (column != nullptr && !contains(used, column->name)) column->name = name;
    }
    const auto columns = std::make_shared<const std::vector<TextColumn>>(std::move(table.columns));
    return {SweepAxis::Kind::rows, names_of(*columns), table.rows,
            [columns](std::size_t k, std::size_t row) {
                const TextColumn& column = (*columns)[k];
                const Index code = column.codes[row];
                return cell_as_parameter(code == no_index ? "" : column.texts.names()[code]);
            }};
}

class SweepReader {
public:
    SweepReader(const Names& overrides, Diagnostics& diagnostics)
        : overrides_(overrides), diagnostics_(diagnostics) {}

    void read_grid(const Value& grid) {
        const auto* fields = grid.as<Value::Map>();
        if (fields == nullptr || fields->empty() || fields->size() + 2 > Sweep::most_axes) {
            reading_.names_known = false;
            if (grid.empty()) return;
            return error(grid.where,
                         "'grid' must give 1 to 62 parameters their values, as in grid = { omega = "
                         "[0.1, 1, 10] }");
        }
        for (const Field& field : *fields) {
            const Value::List values = grid_values(overridden(field));
            add(field.where, {SweepAxis::Kind::grid,
                              {field.name},
                              values.size(),
                              [values](std::size_t, std::size_t index) { return values[index]; }});
        }
    }

    void read_rows(const Value& value, const Names& used, FileCheck& files) {
        const ParamSpec spec{.name = "rows", .type = ParamType::input_file};
        const auto path = value.empty() ? std::nullopt : check_value(spec, value, diagnostics_);
        const bool names_were_known = std::exchange(reading_.names_known, false);
        if (!path || !files.check_input(*path, diagnostics_)) return;
        try {
            Context context;
            context.input_folder = files.input_folder();
            const auto is_used = [&](std::string_view name) {
                return std::ranges::any_of(used, [&](const std::string& other) {
                    return lowercase(other) == lowercase(name);
                });
            };
            add(value.where,
                axis_of_rows(read_table_text(context, to_plain_text(*path), is_used), used));
            context.complete_records();
            reading_.sweep.rows_file = context.log().read.front();
            reading_.warnings = context.log().warnings;
            for (const std::string& note : context.log().notes) reading_.warnings.push_back(note);
            reading_.names_known = names_were_known;
        } catch (const std::exception& failure) {
            error(value.where, failure.what());
        }
    }

    void read_repeat(const Field& field) {
        const ParamSpec spec{.name = "repeat", .type = ParamType::integer, .low = Bound{1}};
        const Value value = overridden(field);
        const auto count = value.empty() ? std::nullopt : check_value(spec, value, diagnostics_);
        add(field.where, {SweepAxis::Kind::repeat,
                          {"repeat"},
                          count ? static_cast<std::size_t>(std::get<std::int64_t>(count->data)) : 1,
                          [](std::size_t, std::size_t index) {
                              return Value{static_cast<std::int64_t>(index)};
                          }});
    }

    SweepReading finish(Position where) {
        double runs = 1;
        for (const SweepAxis& axis : reading_.sweep.axes) runs *= static_cast<double>(axis.size);
        if (runs > Sweep::most_runs) {
            error(where, fmt::format("this sweep has {:.0f} runs, and the limit is {}; use fewer "
                                     "values or repeats, or split it",
                                     runs, format_count(Sweep::most_runs)));
            for (SweepAxis& axis : reading_.sweep.axes) axis.size = 1;
        }
        return std::move(reading_);
    }

private:
    void error(Position where, std::string message) {
        diagnostics_.push_back({where, std::move(message)});
    }

    Value overridden(const Field& field) {
        Value::Map one{field};
        for (const std::string& assignment : overrides_) {
            if (overridden_name(assignment) == field.name)
                apply_override(one, assignment, diagnostics_);
        }
        return one.front().value;
    }

    /// A single value makes a list of one.
    Value::List grid_values(const Value& given) {
        const auto* list = given.as<Value::List>();
        if (list == nullptr) return {given};
        if (list->empty()) {
            error(given.where, "this list is empty; give at least one value");
            return {Value{}};
        }
        std::set<std::string> seen;
        for (const Value& value : *list) {
            if (!seen.insert(to_plain_text(value)).second)
                error(value.where,
                      fmt::format("{} is listed twice; remove one, and use 'repeat' to run again",
                                  printable(to_toml(value))));
        }
        return *list;
    }

    void add(Position where, SweepAxis axis) {
        for (const std::string& name : axis.names) {
            if (reading_.sweep.axis_with(name) != 0)
                error(where, fmt::format("the sweep sets '{}' twice; rename or remove one",
                                         printable(name)));
        }
        reading_.sweep.axes.push_back(std::move(axis));
    }

    const Names& overrides_;
    Diagnostics& diagnostics_;
    SweepReading reading_;
};

}  // namespace

SweepReading read_sweep(const Value::Map& keys, Position where, const Names& overrides,
                        const Names& used, FileCheck& files, Diagnostics& diagnostics) {
    const Names known{"grid", "rows", "repeat"};
    bool all_known = true;
    for (const Field& key : keys) {
        if (contains(known, key.name)) continue;
        all_known = false;
        const bool meant_for_grid =
            key.value.as<Value::List>() != nullptr && nearest_name(key.name, known) == nullptr;
        diagnostics.push_back(
            {key.where, fmt::format("unknown key '{}'{}", printable(key.name),
                                    meant_for_grid ? fmt::format("; write grid = {{ {} = [...] }}",
                                                                 printable(key.name))
                                                   : suggestion(key.name, known))});
    }
    SweepReader reader(overrides, diagnostics);
    if (const Field* grid = find_named(keys, "grid")) reader.read_grid(grid->value);
    if (const Field* rows = find_named(keys, "rows")) reader.read_rows(rows->value, used, files);
    if (const Field* repeat = find_named(keys, "repeat")) reader.read_repeat(*repeat);
    SweepReading reading = reader.finish(where);
    reading.names_known = reading.names_known && all_known;
    return reading;
}

}  // namespace muxflow::host
