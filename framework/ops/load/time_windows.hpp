// Cuts a column of times into windows, each of which is a layer.
#pragma once

#include "base/dates.hpp"
#include "ops/load/edge_collector.hpp"

namespace muxflow::host {

ParamSpec window_param();
void check_window(const StepCheck& check);

inline constexpr double most_suggested_windows = 60;
/// Returns a round value for `window` that cuts this span into at most that many layers.
Value suggested_window(double earliest, double latest, bool in_seconds);

/// Returns how many units make a second, for a count since 1970 that may be in ms, µs or ns.
double units_per_second(double time);

class TimeWindows {
public:
    /// Reads the parameters `window` and `date_order`, and learns from the rows how their times are
    /// written. Throws if a sample of them already spans too many windows.
    TimeWindows(const RowRange& rows, std::size_t column, Context& context);

    /// Returns the id of a layer: the row's window, and within it a relation, which may be empty.
    std::string layer_id(const RowReader& row, std::string_view relation) const;
    /// Returns every window from the first to the last, for each relation among these ids.
    LabelList all_layers(const Names& ids, Context& context) const;

    /// One of the two is set: a length in the units of the times, or a number of calendar months.
    struct Span {
        double length = 0;
        std::int64_t months = 0;
        bool is_calendar = false;
    };

private:
    enum class Form { number, date, compact_date };

    void learn_form(const RowRange& rows, Context& context);
    void learn_date_order(const RowRange& rows, const Params& params);
    std::optional<double> time_of(std::string_view text) const;
    std::int64_t window_of(double time) const;
    double start_of(std::int64_t window) const;
    std::string label_of(std::int64_t window) const;
    void check_count(double least, double most) const;

    std::size_t column_;
    std::string written_;
    Span span_;
    Form form_ = Form::number;
    DateOrder order_ = DateOrder::day_first;
    double units_ = 1;
    bool decimal_comma_ = false;
};

}  // namespace muxflow::host
