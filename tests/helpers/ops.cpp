#include "helpers/ops.hpp"

#include <cmath>
#include <cstdlib>
#include <fstream>

#include "engine/pipeline/toml.hpp"
#include "ops/builtin.hpp"
#include "plugin/discovery.hpp"

namespace muxflow::host {
namespace {

const Column& column_of(const Outcome& outcome, const std::string& name) {
    const std::size_t dot = name.find('.');
    const Column* column =
        find_named(outcome.table(name.substr(0, dot)).columns, name.substr(dot + 1));
    if (column == nullptr) throw Error("no column {}", name);
    return *column;
}

}  // namespace

const Catalogue& test_catalogue() {
    static const Catalogue catalogue = [] {
        Catalogue all = builtin_catalogue();
        add_plugins(all, {plugin_folders({}).back()});
        return all;
    }();
    return catalogue;
}

const Table& Outcome::table(const std::string& name) const {
    const NamedTable* named = find_named(result.tables, name);
    if (named == nullptr) throw Error("no table {}", name);
    return *named->table;
}

Numbers Outcome::numbers(const std::string& column) const {
    const Column& cells = column_of(*this, column);
    Numbers numbers(cells.size());
    for (std::size_t row = 0; row < numbers.size(); ++row) numbers[row] = cells.number(row);
    return numbers;
}

Names Outcome::texts(const std::string& column) const {
    const Column& cells = column_of(*this, column);
    Names texts(cells.size());
    for (std::size_t row = 0; row < texts.size(); ++row) texts[row] = cells.text(row);
    return texts;
}

Outcome run_op(const Op& op, const std::string& params, Arguments arguments) {
    Diagnostics diagnostics;
    const auto parsed = parse_toml("params = {" + params + "}", diagnostics);
    if (!parsed) throw Error("{}: {}", params, diagnostics.front().message);
    arguments.params = std::get<Value::Map>(parsed->front().value.data);
    return {call_op(op, std::move(arguments))};
}

Outcome run_op(const std::string& op, const std::string& params, Arguments arguments) {
    const Op* found = test_catalogue().find(op);
    if (found == nullptr) throw Error("no op {}; {}", op, join(test_catalogue().problems, "; "));
    return run_op(*found, params, std::move(arguments));
}

Outcome measure(const std::string& op, const Network& network, const std::string& params) {
    return run_op(op, params, {.network = network});
}

SharedTable table_from(const std::string& text) {
    const Scratch folder;
    folder.write("table.csv", text);
    return run_op("table", "path = 'table.csv'", {.folder = folder.path()})
        .result.tables.front()
        .table;
}

double distance(const Numbers& a, const Numbers& b) {
    const auto is_empty = [](double value) { return std::isnan(value); };
    if (a.size() != b.size() || std::ranges::all_of(a, is_empty)) return HUGE_VAL;
    double largest = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        if (a[i] == b[i] || (std::isnan(a[i]) && std::isnan(b[i]))) continue;
        if (!std::isfinite(a[i] - b[i])) return HUGE_VAL;
        largest = std::max(largest, std::abs(a[i] - b[i]) / std::max(1.0, std::abs(b[i])));
    }
    return largest;
}

void Scratch::write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((path() / name).parent_path());
    std::ofstream(path() / name, std::ios::binary) << text;
}

std::string Scratch::read(const std::string& name) const {
    return std::string(Bytes::of_file(path() / name).view());
}

Names Scratch::files() const {
    Names names;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(path())) {
        if (entry.is_regular_file())
            names.push_back(entry.path().lexically_relative(path()).string());
    }
    std::ranges::sort(names);
    return names;
}

}  // namespace muxflow::host
