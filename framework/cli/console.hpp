// What the command tells its caller: answers, warnings, errors, progress and the exit code.
#pragma once

#include <mutex>
#include <string>
#include <string_view>

#include "runtime/scheduler.hpp"

namespace muxflow::host {

enum ExitCode : int { exit_ok = 0, exit_failed = 1, exit_usage = 2, exit_interrupted = 130 };

/// Writes to standard output.
ExitCode answer(const std::string& text);

/// Standard error. Any thread may use it. Bars and colour appear on a terminal only, and NO_COLOR
/// is honoured.
class Console {
public:
    Console();

    void warning(std::string_view message);
    void error(std::string_view message);
    void notice(std::string_view label, std::string_view message);
    /// Draws one line for the steps that are running.
    void show_progress(const Progress& progress);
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
