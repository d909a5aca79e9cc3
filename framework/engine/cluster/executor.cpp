#include "engine/cluster/executor.hpp"

#include <thread>

#include "base/numbers.hpp"
#include "engine/cluster/job_folder.hpp"
#include "engine/cluster/slurm.hpp"
#include "engine/schedule/crashes.hpp"
#include "engine/schedule/execute.hpp"
#include "engine/study.hpp"

namespace muxflow::host {
namespace {

std::string shares_text(const std::vector<Share>& shares) {
    std::size_t runs = 0;
    for (const Share& share : shares) runs += share.runs.size();
    return fmt::format("{} in {}", counted(runs, "run"), counted(shares.size(), "array task"));
}

/// Asks less and less often, to spare a busy controller. Ctrl-C cancels the job.
void wait_for_job(SlurmJob& job, std::size_t tasks, StudyObserver& observer) {
    using namespace std::chrono_literals;
    constexpr double longest_silence = 900;
    const Stopwatch waited;
    Stopwatch silence;
    for (std::size_t unfinished = tasks; unfinished > 0;) {
        const double pause = std::clamp(waited.seconds() / 20, 0.25, 30.0);
        for (const Stopwatch paused; paused.seconds() < pause && !interrupt_requested;) {
            observer.show_progress(
                {tasks - unfinished, tasks, {{"Slurm job " + job.id(), -1, waited.seconds()}}});
            std::this_thread::sleep_for(100ms);
        }
        if (interrupt_requested) {
            observer.warning(job.cancel()
                                 ? "cancelled the Slurm job " + job.id()
                                 : "the job could not be cancelled; try: scancel " + job.id());
            throw Interrupted();
        }
        if (const auto count = job.poll()) {
            unfinished = std::min(*count, tasks);
            silence = {};
        } else if (silence.seconds() > longest_silence) {
            throw Error(
                "squeue has not answered for 15 minutes; run again when the job {} has ended",
                job.id());
        }
    }
}

std::string array_task_failure(const SlurmJob& job, const JobFolder& folder, std::size_t task) {
    const std::string end = job.end_of(task);
    std::string text = fmt::format(
        "Slurm task {}_{} {}", job.id(), task,
        end.empty() ? "was cancelled, or left the queue unfinished" : "ended as " + end);
    if (end == "TIMEOUT") text += "; raise --time or --tasks";
    if (end == "OUT_OF_MEMORY") text += "; raise --memory";
    if (std::filesystem::exists(folder.log(task)))
        return text + "; its log is " + folder.log(task).string();
    return text +
           (end == "FAILED" ? "; it left no log, so check that the nodes see the cache" : "");
}

}  // namespace

std::string explain_submission(const ExecutionPlan& execution, const SlurmRequest& request) {
    const auto shares = ClusterWork(execution.plan()).divide(execution, request.most_tasks);
    return fmt::format("Slurm would get {}.\n", shares.empty() ? "nothing" : shares_text(shares));
}

ExecutionOptions compute_on_slurm(const ExecutionPlan& execution, const SlurmRequest& request,
                                  const Catalogue& catalogue, StudyObserver& observer) {
    const Plan& plan = execution.plan();
    const Cache& cache = *execution.cache();
    const ClusterWork work(plan);
    const std::vector<Share> shares = work.divide(execution, request.most_tasks);
    if (shares.empty()) {
        observer.notice("slurm", "the cache has everything, so nothing was submitted");
        return {cache};
    }
    const JobFolder folder = JobFolder::create(plan, catalogue, cache, shares);
    SlurmJob job(folder.script(), "muxflow-" + plan.source.path.stem().string(), shares.size(),
                 request.resources);
    observer.notice("slurm", fmt::format("submitted job {}: {}", job.id(), shares_text(shares)));
    wait_for_job(job, shares.size(), observer);

    cache.refresh();
    const auto failures = std::make_shared<std::map<std::uint32_t, std::string>>();
    for (std::size_t task = 0; task < shares.size(); ++task) {
        if (folder.is_done(task)) continue;
        const std::string error = folder.first_error(task);
        const std::string failure = array_task_failure(job, folder, task) +
                                    (error.empty() ? "" : "; its first error: " + error);
        observer.error(failure);
        for (const std::uint32_t run : shares[task].runs) (*failures)[run] = failure;
    }
    if (failures->empty()) {
        folder.remove();
    } else {
        observer.notice("slurm", "running again submits only what is missing");
    }
    return {.cache = cache, .refusal = [&plan, work, failures](TaskId task, Reason reason) {
                const auto failure = failures->find(plan.tasks[task].run);
                const bool lost =
                    failure != failures->end() && work.belongs_on_cluster(task, reason);
                return lost ? failure->second : "";
            }};
}

StudyOutcome run_array_task(const std::filesystem::path& job_folder, std::size_t array_task,
                            const StudyRequest& request, const Catalogue& catalogue,
                            StudyObserver& observer) {
    observer.starting();
    const JobFolder folder(job_folder);
    const Plan plan =
        make_plan(read_source(folder.pipeline()), catalogue,
                  {.overrides = request.overrides, .input_folder = request.input_folder});
    survive_crashes(plan, request.process_arguments);
    const Share share = folder.share(array_task);
    const auto mismatch = [] {
        return Error(
            "this node sees other data or another build of muxflow than the machine that submitted "
            "the job; leave both alone while it runs");
    };
    if (std::ranges::max(share.runs) >= plan.sweep.runs()) throw mismatch();
    const ClusterWork work(plan);
    const ExecutionPlan execution = plan_execution(
        plan, {Cache(request.cache_folder.value()), work.goals_of(share)}, request.threads);
    if (work.keys_of(share, execution) != share.keys) throw mismatch();

    const RunRecord record =
        execute(execution, {folder.path(), request.threads}, observer,
                [](const RunRecord&) { return StudyOutcome{StudyStatus::interrupted}; });
    for (TaskId task = 0; task < plan.tasks.size(); ++task) {
        if (execution.action(task) == Action::leave) continue;
        if (record.tasks[task].status != Status::ok) return {StudyStatus::failed};
        if (!record.tasks[task].fits_key) throw mismatch();
    }
    folder.mark_done(array_task);
    return {};
}

}  // namespace muxflow::host
