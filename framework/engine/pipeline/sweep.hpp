// A sweep gives a pipeline one run for every combination of the values on some axes.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/strings.hpp"
#include "io/output_file.hpp"
#include "op/value.hpp"

namespace muxflow::host {

/// This bit set holds some of a sweep's axes.
using SweepAxes = std::uint64_t;
inline constexpr SweepAxes all_axes = ~SweepAxes{0};

/// An axis is one parameter of `grid`, all columns of `rows`, or `repeat`.
struct SweepAxis {
    enum class Kind { grid, rows, repeat };
    Kind kind;
    Names names;
    std::size_t size;
    std::function<Value(std::size_t name, std::size_t index)> value;
};

/// Runs are numbered with the last axis changing fastest. Without axes there is one run.
class Sweep {
public:
    static constexpr std::size_t most_runs = 1'000'000;
    static constexpr std::size_t most_axes = 64;

    std::vector<SweepAxis> axes;
    std::optional<FileRecord> rows_file;

    std::size_t runs() const { return combinations(all_axes); }
    std::size_t combinations(SweepAxes some) const;
    /// Returns which of those combinations a run has.
    std::size_t combination_in(std::size_t run, SweepAxes some) const;
    std::size_t first_run_with(std::size_t combination, SweepAxes some) const;

    /// Returns no bit if the sweep does not repeat.
    SweepAxes repeat_axis() const;
    /// Returns the run's repeat number, counted from 0.
    std::size_t repeat_of(std::size_t run) const { return combination_in(run, repeat_axis()); }
    /// Returns no bit for a name that is not swept.
    SweepAxes axis_with(std::string_view name) const;

    Names names(SweepAxes some = all_axes) const;
    Value::Map settings(std::size_t run, SweepAxes some = all_axes) const;
    /// Names a run in messages. A row goes by its first column.
    std::string label(std::size_t run, SweepAxes some = all_axes) const;

private:
    template <class Visit>
    void for_each_index(std::size_t run, SweepAxes some, Visit visit) const;
};

}  // namespace muxflow::host
