// A SweepTable is a step's table over the runs of a sweep. Runs are read one at a time, never all
// at once.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "data/table/table.hpp"
#include "op/value.hpp"

namespace muxflow::host {

struct Input;

struct RunTable {
    /// The settings are the swept parameters and `repeat`. Without a sweep there are none.
    Value::Map settings{};
    SharedTable table{};  ///< This is null if the step did not finish.
};

struct SweepTable {
    /// The name stands in messages, and in front of a column named like a swept parameter.
    std::string name;
    std::size_t size = 0;
    std::size_t unfinished = 0;
    std::function<RunTable(std::size_t)> read{};

    static SweepTable of_one(std::string name, const SharedTable& table);

    /// Visits the finished runs in order. Throws if their columns differ.
    void for_each(const std::function<void(const Value::Map&, const Table&)>& visit) const;
    /// Returns one table, with the settings as its leading keys.
    Table flattened() const;
};

/// Joins the inputs' tables run by run. Beside a summary of runs, which is a single table, each
/// other table has its distinct runs only, and all are joined on their leading columns too.
SweepTable join_runs(std::span<const Input> inputs);

/// Returns text such as "omega = 0.5, repeat = 3"
std::string settings_text(const Value::Map& settings);

}  // namespace muxflow::host
