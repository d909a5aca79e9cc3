#include "op/sweep_table.hpp"

#include <deque>

#include "data/table/column_builder.hpp"
#include "data/table/join.hpp"
#include "op/context.hpp"

namespace muxflow::host {
namespace {

/// `owner(column)` goes in front of each column that is named like a setting.
template <class Owner>
SharedTable without_name_clashes(const Value::Map& settings, SharedTable table, Owner owner) {
    const auto clashes = [&](const Column& column) {
        return find_named(settings, column.name) != nullptr;
    };
    if (std::ranges::none_of(table->columns, clashes)) return table;
    const auto renamed = std::make_shared<Table>(*table);
    for (Column& column : renamed->columns) {
        if (clashes(column)) column.name = owner(column.name) + "." + column.name;
    }
    return renamed;
}

RunTable joined_run(std::span<const Input> inputs, std::size_t run) {
    std::vector<RunTable> parts;
    std::vector<JoinInput> tables;
    for (const Input& input : inputs) {
        parts.push_back(input.runs.read(run));
        tables.push_back({input.spec.name, parts.back().table.get()});
    }
    const auto owner = [&](const std::string& column) {
        const auto has_it = [&](const JoinInput& input) {
            return find_named(input.table->columns, column) != nullptr;
        };
        return inputs[std::ranges::find_if(tables, has_it) - tables.begin()].spec.step;
    };
    const Value::Map& settings = parts.front().settings;
    return {settings,
            without_name_clashes(settings, std::make_shared<Table>(join_tables(tables)), owner)};
}

}  // namespace

SweepTable SweepTable::of_one(std::string name, const SharedTable& table) {
    return {std::move(name), 1, table ? 0UL : 1UL, [table](std::size_t) {
                return RunTable{{}, table};
            }};
}

void SweepTable::for_each(const std::function<void(const Value::Map&, const Table&)>& visit) const {
    Names first_columns;
    for (std::size_t run = 0; run < size; ++run) {
        throw_if_interrupted();
        const RunTable part = read(run);
        if (!part.table) continue;
        const SharedTable table = without_name_clashes(part.settings, part.table,
                                                       [&](const std::string&) { return name; });
        const Names columns = names_of(table->columns);
        if (first_columns.empty()) first_columns = columns;
        if (columns != first_columns)
            throw Error(
                "cannot stack the runs of '{}': the first has the columns {}, and that with {} has "
                "{}; give all runs the same columns",
                name, list_of(first_columns, "and"), settings_text(part.settings),
                list_of(columns, "and"));
        visit(part.settings, *table);
    }
}

Table SweepTable::flattened() const {
    Table flat;
    std::vector<ColumnBuilder> columns;
    for_each([&](const Value::Map& settings, const Table& table) {
        if (columns.empty()) {
            for (const Field& setting : settings)
                columns.emplace_back(setting.name, ColumnRole::key);
            for (const Column& column : table.columns)
                columns.emplace_back(column.name, column.role);
        }
        for (std::size_t row = 0; row < table.rows; ++row, ++flat.rows) {
            auto next = columns.begin();
            for (const Field& setting : settings)
                (next++)->add(to_plain_text(setting.value), setting.value.is_number());
            for (const Column& column : table.columns) (next++)->add(column, row);
        }
    });
    for (ColumnBuilder& column : columns) flat.columns.push_back(column.finish());
    return flat;
}

SweepTable join_runs(std::span<const Input> inputs) {
    const SweepTable& first = inputs.front().runs;
    if (inputs.size() == 1) return first;
    if (std::ranges::none_of(inputs, &Input::is_summary))
        return {first.name, first.size, 0,
                [inputs](std::size_t run) { return joined_run(inputs, run); }};

    std::deque<Table> flat;
    std::vector<JoinInput> tables;
    for (const Input& input : inputs)
        tables.push_back({input.spec.name, &flat.emplace_back(input.distinct_runs.flattened())});
    return SweepTable::of_one(first.name, std::make_shared<Table>(join_tables(tables)));
}

std::string settings_text(const Value::Map& settings) {
    Names parts;
    for (const Field& setting : settings)
        parts.push_back(fmt::format("{} = {}", printable(setting.name, 40),
                                    printable(to_plain_text(setting.value), 40)));
    return join(parts, ", ");
}

}  // namespace muxflow::host
