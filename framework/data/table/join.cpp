#include "data/table/join.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

#include "base/error.hpp"
#include "base/interrupt.hpp"

namespace muxflow::host {
namespace {

std::size_t widest_input(std::span<const KeyedInput> inputs) {
    const auto widest = std::ranges::max_element(
        inputs, {}, [](const KeyedInput& input) { return input.keys.size(); });
    return static_cast<std::size_t>(widest - inputs.begin());
}

/// The key columns of the result grow as tables bring rows that are not there yet.
class JoinedKeys {
public:
    explicit JoinedKeys(const Table& leader) : rows_(leader.rows) {
        for (const Column& column : leader.columns) {
            if (column.key()) keys_.push_back({column.name, {}, {}});
        }
        for (Key& key : keys_)
            key.codes = encode(*find_named(leader.columns, key.name), key.labels);
    }

    /// Returns for each row of the result the row of `input` that belongs there.
    std::vector<std::size_t> match(const JoinInput& input) {
        const Table& table = *input.table;
        Codes theirs(keys_.size());
        for (std::size_t k = 0; k < keys_.size(); ++k) {
            const Column* column = find_named(table.columns, keys_[k].name);
            if (column != nullptr && column->key()) theirs[k] = encode(*column, keys_[k].labels);
        }
        std::unordered_map<std::u32string, std::size_t> row_of;
        for (std::size_t row = 0; row < table.rows; ++row) {
            throw_if_interrupted();
            if (!row_of
                     .emplace(tuple(theirs, [&](std::size_t k) { return (*theirs[k])[row]; }), row)
                     .second)
                throw repeated_key(input, row);
        }
        std::vector<std::size_t> matches(rows_, no_row);
        std::vector<bool> used(table.rows);
        for (std::size_t row = 0; row < rows_; ++row) {
            const auto found =
                row_of.find(tuple(theirs, [&](std::size_t k) { return keys_[k].codes[row]; }));
            if (found == row_of.end()) continue;
            matches[row] = found->second;
            used[found->second] = true;
        }
        for (std::size_t row = 0; row < table.rows; ++row) {
            if (used[row]) continue;
            for (std::size_t k = 0; k < keys_.size(); ++k)
                keys_[k].codes.push_back(theirs[k] ? (*theirs[k])[row] : no_index);
            matches.push_back(row);
        }
        rows_ = matches.size();
        return matches;
    }

    Table finish() {
        Table table{rows_, {}};
        for (Key& key : keys_)
            table.columns.push_back(
                {key.name, ColumnRole::key,
                 LabelCells{make_labels(key.labels.names()), std::move(key.codes)}});
        return table;
    }

private:
    struct Key {
        std::string name;
        LabelCollector labels;
        std::vector<Index> codes;
    };
    /// Codes are a table's cells for each of the result's keys that it has.
    using Codes = std::vector<std::optional<std::vector<Index>>>;

    /// Keys match by their text, since tables may come from different networks or from files.
    static std::vector<Index> encode(const Column& column, LabelCollector& labels) {
        std::vector<Index> codes(column.size());
        for (std::size_t row = 0; row < codes.size(); ++row)
            codes[row] = labels.add(column.text(row));
        return codes;
    }

    template <class CodeOf>
    static std::u32string tuple(const Codes& shared, CodeOf code_of) {
        std::u32string codes;
        for (std::size_t k = 0; k < shared.size(); ++k) {
            if (shared[k]) codes += static_cast<char32_t>(code_of(k));
        }
        return codes;
    }

    static Error repeated_key(const JoinInput& input, std::size_t row) {
        Names cells;
        for (const Column& column : input.table->columns) {
            if (column.key())
                cells.push_back(fmt::format("{} '{}'", column.name, column.text(row)));
        }
        if (cells.empty())
            return Error(
                "cannot join '{}': it has several rows and no key column; name one 'node' or "
                "'layer', or export it on its own",
                input.name);
        return Error(
            "cannot join '{}': it has two rows for {}; remove one, or export it on its own",
            input.name, list_of(cells, "and"));
    }

    std::size_t rows_;
    std::vector<Key> keys_;
};

}  // namespace

std::optional<std::string> join_obstacle(std::span<const KeyedInput> inputs) {
    if (inputs.empty()) return std::nullopt;
    const KeyedInput& leader = inputs[widest_input(inputs)];
    for (const KeyedInput& input : inputs) {
        if (std::ranges::all_of(input.keys,
                                [&](const std::string& key) { return contains(leader.keys, key); }))
            continue;
        return fmt::format(
            "cannot join '{}', with rows by {}, and '{}', with rows by {}; export them to separate "
            "files",
            leader.name, list_of(leader.keys, "and"), input.name, list_of(input.keys, "and"));
    }
    return std::nullopt;
}

Table join_tables(std::span<const JoinInput> inputs) {
    std::vector<KeyedInput> keyed;
    std::map<std::string, int> uses;
    for (const JoinInput& input : inputs) {
        keyed.push_back({input.name, input.table->key_names()});
        for (const Column& column : input.table->columns) ++uses[column.name];
    }
    if (const auto refusal = join_obstacle(keyed)) throw Error("{}", *refusal);

    const std::size_t leader = widest_input(keyed);
    JoinedKeys keys(*inputs[leader].table);
    std::vector<std::vector<std::size_t>> matches(inputs.size());
    matches[leader].resize(inputs[leader].table->rows);
    std::iota(matches[leader].begin(), matches[leader].end(), 0);
    // Tables with more keys go first: rows that they add can still be matched by the others.
    std::vector<std::size_t> order(inputs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater{},
                             [&](std::size_t i) { return keyed[i].keys.size(); });
    for (const std::size_t i : order) {
        if (i != leader) matches[i] = keys.match(inputs[i]);
    }

    Table joined = keys.finish();
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        matches[i].resize(joined.rows, no_row);
        for (const Column& column : inputs[i].table->columns) {
            if (column.key()) continue;
            joined.columns.push_back(column.take(matches[i]));
            if (uses[column.name] > 1)
                joined.columns.back().name = inputs[i].name + "." + column.name;
        }
    }
    return joined;
}

}  // namespace muxflow::host
