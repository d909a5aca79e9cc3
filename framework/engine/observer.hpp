// Declares what a front end hears of a study while it runs, and what it gets at the end.
#pragma once

#include <functional>

#include "op/sweep_table.hpp"

namespace muxflow::host {

struct Progress {
    struct Running {
        std::string name;
        double share;  ///< The share is negative if it is unknown.
        double seconds;
        std::string shortcut{};  ///< This is the op's advice on shortening it.
    };
    std::size_t ended = 0;
    std::size_t total = 0;
    std::vector<Running> running{};
};

enum class StudyStatus { ok, failed, interrupted };

struct StudyTable {
    std::string step;
    std::string op;
    std::string name;
    SweepTable runs;
};

struct StudyOutcome {
    StudyStatus status = StudyStatus::ok;
    std::string summary{};  ///< The command prints this text at the end.
    /// These are each step's first few errors and distinct warnings, in the order of the steps.
    Names errors{};
    Names warnings{};
    std::vector<StudyTable> tables{};  ///< These are the tables that the request asked for.
};

/// Any thread may call these functions. A front end overrides those that it cares about.
class StudyObserver {
public:
    virtual ~StudyObserver() = default;

    /// The plan is sound, and the work is about to begin.
    virtual void starting() {}
    /// This warning concerns the study as a whole, and is not in the outcome.
    virtual void warning(std::string_view /*message*/) {}
    /// The outcome repeats what tasks say through these two.
    virtual void task_warning(std::string_view /*message*/) {}
    virtual void error(std::string_view /*message*/) {}
    virtual void notice(std::string_view /*label*/, std::string_view /*message*/) {}
    virtual void show_progress(const Progress& /*progress*/) {}
    virtual void clear_progress() {}
    /// A library call has outlasted Ctrl-C. A front end that owns the process may call `conclude`,
    /// which writes the record, and then exit. If this returns, the study goes on waiting.
    virtual void stuck(const std::function<StudyOutcome()>& /*conclude*/) {}
};

}  // namespace muxflow::host
