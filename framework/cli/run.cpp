#include "cli/run.hpp"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <future>

#include "cli/summary.hpp"
#include "support/interrupt.hpp"

namespace muxflow::host {
namespace {

void handle_signals() {
    const auto request_stop = [](int /*signal*/) { interrupt_requested = true; };
    std::signal(SIGINT, request_stop);
    std::signal(SIGTERM, request_stop);
    // A reader that has left, or a limit on file size, is an error like any other.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

ExitCode conclude(const RunRecord& record, const Catalogue& catalogue, Console& console) {
    console.clear_progress();
    try {
        write_run_json(record, catalogue);
    } catch (...) {
        console.error(current_error_message());
        return exit_failed;
    }
    std::fputs(run_summary(record).c_str(), stdout);
    std::fflush(stdout);
    if (record.status() == Status::interrupted) return exit_interrupted;
    return record.status() == Status::ok ? exit_ok : exit_failed;
}

}  // namespace

ExitCode run_plan(const Plan& plan, const Catalogue& catalogue, RunOptions options,
                  Console& console) {
    using namespace std::chrono_literals;
    handle_signals();
    {
        // Learn now, not after hours of work, that the folder cannot be written.
        const OutputFile never_committed(options.output_folder, "run.json");
    }
    options.on_warning = [&](const Step& step, const std::string& message) {
        console.warning(fmt::format("{}: {}", step.name, message));
    };
    options.on_end = [&](const StepRecord& step) { console.step_ended(step); };
    Scheduler scheduler(plan, std::move(options));
    std::future<void> work = std::async(std::launch::async, [&] { scheduler.run(); });
    while (work.wait_for(100ms) != std::future_status::ready) {
        // A library call cannot be asked to stop. No file is half-written, so leave without it.
        if (interrupt_requested && work.wait_for(400ms) != std::future_status::ready)
            std::_Exit(conclude(scheduler.record(), catalogue, console));
        console.show_progress(scheduler.record());
    }
    work.get();
    return conclude(scheduler.record(), catalogue, console);
}

}  // namespace muxflow::host
