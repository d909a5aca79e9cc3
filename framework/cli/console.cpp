#include "cli/console.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <sys/ioctl.h>
#include <unistd.h>

namespace muxflow::host {
namespace {

std::string_view environment(const char* name) {
    const char* value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::size_t terminal_width() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col : 80;
}

std::string bar(double share) {
    constexpr std::size_t width = 12;
    const auto filled = static_cast<std::size_t>(std::clamp(share, 0.0, 1.0) * width);
    return fmt::format("[{:{}}]", std::string(filled, '#'), width);
}

}  // namespace

Console::Console()
    : terminal_(isatty(STDERR_FILENO) == 1 && environment("TERM") != "dumb"),
      colour_(terminal_ && environment("NO_COLOR").empty()) {}

void Console::warning(std::string_view message) {
    print("warning", "33", message);
}

void Console::error(std::string_view message) {
    print("error", "31", message);
}

void Console::step_ended(const StepRecord& step) {
    const std::string name = fmt::format("{} ({})", step.step->name, step.step->op->name);
    constexpr double seconds_worth_a_line = 1;
    if (step.status == Status::failed) error(fmt::format("{}: {}", name, step.error));
    if (step.status == Status::ok && step.seconds >= seconds_worth_a_line)
        print("done", "32", fmt::format("{} in {:.1f} s", name, step.seconds));
}

void Console::show_progress(const RunRecord& record) {
    if (!terminal_) return;
    std::size_t ended = 0;
    std::string running;
    for (const StepRecord& step : record.steps) {
        if (step.status == Status::running) {
            running +=
                fmt::format("  {} {}{:.0f} s", step.step->name,
                            step.progress >= 0 ? bar(step.progress) + " " : "", step.seconds);
        } else if (step.status != Status::waiting) {
            ++ended;
        }
    }
    const std::scoped_lock lock(mutex_);
    replace_progress(printable(
        fmt::format("{} {}/{} steps{}",
                    bar(static_cast<double>(ended) / static_cast<double>(record.steps.size())),
                    ended, record.steps.size(), running),
        terminal_width() - 1));
    progress_shown_ = true;
}

void Console::clear_progress() {
    const std::scoped_lock lock(mutex_);
    replace_progress("");
}

void Console::print(std::string_view label, std::string_view colour, std::string_view message) {
    const std::string head =
        colour_ ? fmt::format("\x1b[1;{}m{}:\x1b[0m", colour, label) : fmt::format("{}:", label);
    const std::scoped_lock lock(mutex_);
    replace_progress(fmt::format("{} {}\n", head, printable(message, 2000)));
}

void Console::replace_progress(const std::string& text) {
    // A closed standard error must not end the run, so the result is ignored.
    std::fputs(((std::exchange(progress_shown_, false) ? "\r\x1b[K" : "") + text).c_str(), stderr);
}

}  // namespace muxflow::host
