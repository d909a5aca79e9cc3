#include "cli/console.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/interrupt.hpp"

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

ExitCode answer(const std::string& text) {
    if (std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0)
        throw Error("cannot write to standard output: {}", system_error_text());
    return exit_ok;
}

ExitCode print_outcome(const StudyOutcome& outcome) {
    std::fputs(outcome.summary.c_str(), stdout);
    std::fflush(stdout);
    if (outcome.status == StudyStatus::interrupted) return exit_interrupted;
    return outcome.status == StudyStatus::ok ? exit_ok : exit_failed;
}

Console::Console()
    : terminal_(isatty(STDERR_FILENO) == 1 && environment("TERM") != "dumb"),
      colour_(terminal_ && environment("NO_COLOR").empty()) {}

void Console::starting() {
    const auto request_stop = [](int /*signal*/) { interrupt_requested = true; };
    std::signal(SIGINT, request_stop);
    std::signal(SIGTERM, request_stop);
    // A reader that has left, or a limit on file size, is an error like any other.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

void Console::stuck(const std::function<StudyOutcome()>& conclude) try {
    clear_progress();
    std::_Exit(print_outcome(conclude()));
} catch (...) {
    error(current_error_message());
    std::_Exit(exit_failed);
}

void Console::warning(std::string_view message) {
    print("warning", "33", message);
}

void Console::error(std::string_view message) {
    print("error", "31", message);
}

void Console::notice(std::string_view label, std::string_view message) {
    print(label, "32", message);
}

void Console::show_progress(const Progress& progress) {
    if (!terminal_) return;
    std::string line = fmt::format(
        "{} {}/{}", bar(static_cast<double>(progress.ended) / static_cast<double>(progress.total)),
        progress.ended, progress.total);
    for (const Progress::Running& task : progress.running)
        line += fmt::format("  {} {}{:.0f} s", task.name,
                            task.share >= 0 ? bar(task.share) + " " : "", task.seconds);
    const std::scoped_lock lock(mutex_);
    replace_progress(printable(line, terminal_width() - 1));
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
