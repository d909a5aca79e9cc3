#include "cli/run.hpp"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <future>

#include "cli/crashes.hpp"
#include "cli/slurm_executor.hpp"
#include "cli/summary.hpp"
#include "record/dry_run.hpp"
#include "record/output_folder.hpp"
#include "record/run_json.hpp"

namespace muxflow::host {
namespace {

/// Says what tasks say, but only the first few of a kind for a step that runs many times.
class TaskReporter {
public:
    TaskReporter(const Plan& plan, Console& console) : plan_(plan), console_(console) {}

    void warning(TaskId task, const std::string& message) {
        if (is_news(warnings_, task, message))
            console_.warning(fmt::format("{}: {}", plan_.name_of(task), message));
    }

    void ended(TaskId task, const TaskRecord& record) {
        constexpr double seconds_worth_a_line = 1;
        const auto name = [&] {
            return fmt::format("{} ({})", plan_.name_of(task), plan_.op_of(task).name);
        };
        if (record.status == Status::failed && is_news(errors_, task, name()))
            console_.error(fmt::format("{}: {}", name(), record.error()));
        if (record.status == Status::ok && record.seconds >= seconds_worth_a_line)
            console_.notice("done", fmt::format("{} in {:.1f} s", name(), record.seconds));
    }

private:
    using SaidByStep = std::map<std::size_t, Names>;

    bool is_news(SaidByStep& said_by_step, TaskId task, const std::string& text) {
        constexpr std::size_t most = 5;
        const std::size_t step = plan_.tasks[task].step;
        if (plan_.tasks.of_step(step).size() == 1) return true;
        const std::scoped_lock lock(mutex_);
        Names& said = said_by_step[step];
        if (said.size() == most || contains(said, text)) return false;
        said.push_back(text);
        return true;
    }

    const Plan& plan_;
    Console& console_;
    std::mutex mutex_;
    SaidByStep warnings_;
    SaidByStep errors_;
};

ExitCode conclude(const RunRecord& record, const Catalogue& catalogue, Console& console) {
    try {
        if (const std::string stale = stale_outputs_warning(record); !stale.empty())
            console.warning(stale);
        write_record(record, catalogue);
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

void handle_signals() {
    const auto request_stop = [](int /*signal*/) { interrupt_requested = true; };
    std::signal(SIGINT, request_stop);
    std::signal(SIGTERM, request_stop);
    // A reader that has left, or a limit on file size, is an error like any other.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

Agenda make_agenda(const Plan& plan, AgendaOptions options, std::size_t threads) {
    avoid_earlier_crashes(plan, options);
    std::optional<Agenda> agenda;
    with_threads(threads, [&] { agenda.emplace(plan, std::move(options)); });
    return std::move(*agenda);
}

RunRecord carry_out(const Agenda& agenda, RunOptions options, Console& console,
                    const std::function<ExitCode(const RunRecord&)>& leave) {
    using namespace std::chrono_literals;
    TaskReporter reporter(agenda.plan(), console);
    options.on_warning = std::bind_front(&TaskReporter::warning, &reporter);
    options.on_end = [&](TaskId task, const TaskRecord& record) {
        // Whoever abandons a task has said why.
        if (agenda.action(task) != Action::abandon) reporter.ended(task, record);
    };
    options.on_cache_trouble = [&](const std::string& message) { console.warning(message); };
    Scheduler scheduler(agenda, std::move(options));
    std::future<void> work = std::async(std::launch::async, [&] { scheduler.run(); });
    while (work.wait_for(100ms) != std::future_status::ready) {
        if (interrupt_requested && work.wait_for(400ms) != std::future_status::ready) {
            console.clear_progress();
            std::_Exit(leave(scheduler.record()));  // no file is half-written
        }
        console.show_progress(scheduler.progress());
    }
    console.clear_progress();
    work.get();
    return scheduler.record();
}

ExitCode run_command(const Plan& plan, const Invocation& invocation, const Catalogue& catalogue,
                     Console& console) {
    const Stopwatch watch;
    const std::filesystem::path& folder = invocation.output_folder;
    AgendaOptions options;
    if (invocation.cache_folder) options.cache = Cache(*invocation.cache_folder);
    if (invocation.dry_run) {
        const Agenda agenda = make_agenda(plan, options, invocation.threads);
        return answer(explain_agenda(agenda, catalogue, folder) +
                      (invocation.on_slurm ? explain_submission(agenda, invocation) : ""));
    }
    handle_signals();
    survive_crashes(plan, invocation.process_arguments);
    // Learn now, and not after hours of work.
    check_record_can_be_written(plan, folder);
    current_versions(plan, catalogue);  // of the files as they were loaded
    if (invocation.on_slurm)
        options = compute_on_slurm(make_agenda(plan, options, invocation.threads), invocation,
                                   catalogue, console);
    const Agenda agenda = make_agenda(plan, std::move(options), invocation.threads);
    const auto end = [&](RunRecord record) {
        record.seconds = watch.seconds();
        return conclude(record, catalogue, console);
    };
    return end(carry_out(agenda, {folder, invocation.threads}, console, end));
}

}  // namespace muxflow::host
