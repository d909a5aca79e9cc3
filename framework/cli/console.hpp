// Gives the command's caller its answers, warnings, errors, progress and exit code.
#pragma once

#include <mutex>
#include <string>
#include <string_view>

#include "engine/observer.hpp"

namespace muxflow::host {

enum ExitCode : int { exit_ok = 0, exit_failed = 1, exit_usage = 2, exit_interrupted = 130 };

/// Writes to standard output.
ExitCode answer(const std::string& text);
/// Prints the summary of a study. Its results are safe by then, so a closed output is no failure.
ExitCode print_outcome(const StudyOutcome& outcome);

/// The console writes to standard error. Any thread may use it. Bars and colour appear on a
/// terminal only, and NO_COLOR is honoured.
class Console : public StudyObserver {
public:
    Console();

    /// From now on, Ctrl-C and SIGTERM are a request to stop.
    void starting() override;
    void warning(std::string_view message) override;
    void task_warning(std::string_view message) override { warning(message); }
    void error(std::string_view message) override;
    void notice(std::string_view label, std::string_view message) override;
    /// Draws one line for the steps that are running.
    void show_progress(const Progress& progress) override;
    void clear_progress() override;
    /// Ends the process. No file is left half-written.
    void stuck(const std::function<StudyOutcome()>& conclude) override;

private:
    void print(std::string_view label, std::string_view colour, std::string_view message);
    void replace_progress(const std::string& text);

    std::mutex mutex_;
    bool terminal_;
    bool colour_;
    bool progress_shown_ = false;
};

}  // namespace muxflow::host
