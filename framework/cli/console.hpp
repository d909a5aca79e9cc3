// Standard error during a run: warnings, failures and progress.
#pragma once

#include <mutex>
#include <string>
#include <string_view>

#include "runtime/record.hpp"

namespace muxflow::host {

/// Any thread may use it. Bars and colour appear on a terminal only, and NO_COLOR is honoured.
class Console {
public:
    Console();

    void warning(std::string_view message);
    void error(std::string_view message);
    void step_ended(const StepRecord& step);
    /// Draws one line for the steps that are running.
    void show_progress(const RunRecord& record);
    void clear_progress();

private:
    void print(std::string_view label, std::string_view colour, std::string_view message);
    void replace_progress(const std::string& text);

    std::mutex mutex_;
    bool terminal_;
    bool colour_;
    bool progress_shown_ = false;
};

}  // namespace muxflow::host
