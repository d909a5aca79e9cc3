// The runs of a sweep that finished, and the parameter to show their results against.
#pragma once

#include "ops/report/table_view.hpp"

namespace muxflow::host::report {

class SweptRuns {
public:
    /// Reads each run once, and shows its table to `visit`. `against` is taken if the runs differ
    /// in it.
    SweptRuns(const TableView& view, const std::string& against,
              const std::function<void(const Table&)>& visit);

    std::size_t size() const { return positions_.size(); }
    SharedTable table(std::size_t run) const { return runs_.read(positions_[run]).table; }

    /// Its value in each run. Null if the runs are repeats alone.
    const Column* parameter() const { return parameter_; }
    /// One with a few values, each of which meets each value of the first; or null.
    const Column* second_parameter() const;
    /// The parameters in which runs that agree in these still differ, in words; or nothing.
    std::string pooled_beside(const Columns& shown) const;

private:
    void choose_parameter(const std::string& against);

    const SweepTable& runs_;
    std::vector<std::size_t> positions_;
    std::vector<Column> settings_;  ///< Those that differ.
    const Column* parameter_ = nullptr;
};

}  // namespace muxflow::host::report
