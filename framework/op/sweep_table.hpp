// A step's table over the runs of a sweep. Runs are read one at a time, never all at once.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "data/table/table.hpp"
#include "op/value.hpp"

namespace muxflow::host {

struct Input;

struct RunTable {
    Value::Map settings{};  ///< The swept parameters and `repeat`. Empty without a sweep.
    SharedTable table{};    ///< Null if its step did not finish.
};

struct SweepTable {
    std::string name;  ///< For messages, and in front of a column named like a swept parameter.
    std::size_t size = 0;
    std::size_t unfinished = 0;
    std::function<RunTable(std::size_t)> read{};

    static SweepTable of_one(std::string name, const SharedTable& table);

    /// Visits the finished runs in order. Throws if their columns differ.
    void for_each(const std::function<void(const Value::Map&, const Table&)>& visit) const;
    /// One table, with the settings as its leading keys.
    Table flattened() const;
};

/// The inputs' tables, joined run by run. Beside a summary of runs, which is no stack itself, each
/// other table has its distinct runs only, and all are joined on their leading columns too.
SweepTable join_runs(std::span<const Input> inputs);

/// "omega = 0.5, repeat = 3"
std::string settings_text(const Value::Map& settings);

}  // namespace muxflow::host
