// A ColumnSample is what a column of an edge table holds.
#pragma once

#include <cmath>
#include <set>

#include "base/dates.hpp"
#include "io/text/row_reader.hpp"
#include "op/recognition.hpp"

namespace muxflow::host {

struct ColumnSample {
    /// These two cover only the first rows, and all else the whole file.
    std::set<std::string> values;
    std::size_t rows = 0;

    bool numeric = true;  ///< All values are numbers or missing.
    bool fractions = false;
    bool negative = false;
    bool truths = true;  ///< All values are words such as TRUE and FALSE.
    bool ascending = true;
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    DateOrderEvidence dates;
    std::set<std::string> missing;
    bool ruled_out = false;  ///< The column gets none of the roles that go by content.

    /// The first row may come last, so `ascending` passes over it.
    void see(std::string_view text, bool is_first_row = false);

    bool has_few_values() const { return 3 * values.size() <= rows; }
    /// Layers are few, or have several edges each.
    bool could_be_layers() const { return values.size() <= 30 || 5 * values.size() <= rows; }
    bool could_be_pubmed_ids() const {
        return !fractions && least > 1e4 && most > 1e7 && most < 5e7;
    }
    bool holds_numbers() const { return numeric && least <= most; }
    bool holds_dates() const { return !numeric && dates.all_are_dates(); }
};

/// Samples the rows after the reader's own, each without its first `skipped` fields.
std::vector<ColumnSample> sample_columns(RowReader reader, std::size_t skipped);

/// Finds the column of times by its name, or else by what it holds. `header` may be empty.
std::optional<std::size_t> find_time_column(const Names& header,
                                            const std::vector<ColumnSample>& columns);

/// Returns `window` for a column of times, unless each of them is better a layer of its own.
std::optional<Guess> guess_window(const ColumnSample& times);

}  // namespace muxflow::host
