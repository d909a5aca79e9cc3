#include "runtime/scheduler.hpp"

#include <ctime>
#include <map>

#include <fmt/chrono.h>

#include "algebra/eigenpairs.hpp"
#include "runtime/preview.hpp"
#include "support/interrupt.hpp"

namespace muxflow::host {
namespace {

double seconds_since(std::chrono::steady_clock::time_point start) {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace

Scheduler::Scheduler(const Plan& plan, RunOptions options)
    : options_(std::move(options)),
      jobs_(plan.steps.size()),
      record_{&plan, options_.output_folder, options_.threads,
              fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr)))} {
    std::map<std::string_view, std::size_t> positions;
    for (const Step& step : plan.steps) {
        const std::size_t position = positions.size();
        positions.emplace(step.name, position);
        record_.steps.push_back({&step});

        Context& context = jobs_[position].context;
        context.params = step.params;
        context.seed = step_seed(plan.seed, step.name);
        context.input_folder = plan.input_folder();
        context.output_folder = options_.output_folder;
        if (options_.on_warning)
            context.on_warning = [this, &step](const std::string& message) {
                options_.on_warning(step, message);
            };
        for (const InputSpec& input : step.inputs) {
            jobs_[positions.at(input.step)].readers.push_back({position, context.inputs.size()});
            context.inputs.push_back({input});
        }
        jobs_[position].awaited = step.inputs.size();
    }
}

void Scheduler::run() {
    keep_blas_on_one_thread();
    with_threads(options_.threads, [&] {
        TaskGroup tasks;
        // Last in, first out: the file's first step starts first.
        for (std::size_t step = jobs_.size(); step-- > 0;) {
            if (record_.plan->steps[step].inputs.empty())
                tasks.add([this, step, &tasks] { run_step(step, tasks); });
        }
        tasks.wait();
    });
}

void Scheduler::run_step(std::size_t step, TaskGroup& tasks) {
    Job& job = jobs_[step];
    StepRecord outcome{&record_.plan->steps[step]};
    {
        const std::scoped_lock lock(mutex_);
        record_.steps[step].status = Status::running;
        job.started = Clock::now();
    }
    Result result = execute(step, outcome);
    job.context.inputs.clear();
    outcome.seconds = seconds_since(job.started);
    if (options_.on_end) options_.on_end(outcome);

    std::vector<std::size_t> ready;
    {
        const std::scoped_lock lock(mutex_);
        record_.steps[step] = std::move(outcome);
        ready = hand_on(step, result);
    }
    result = {};
    for (auto next = ready.rbegin(); next != ready.rend(); ++next)
        tasks.add([this, reader = *next, &tasks] { run_step(reader, tasks); });
}

Result Scheduler::execute(std::size_t step, StepRecord& outcome) {
    Context& context = jobs_[step].context;
    const Op& op = *outcome.step->op;
    try {
        throw_if_interrupted();
        const auto missing = std::ranges::find_if(
            context.inputs, [](const Input& input) { return !input.network && !input.table; });
        if (missing != context.inputs.end() && !op.takes_what_finished) {
            outcome.status = Status::skipped;
            outcome.error = fmt::format("it needs '{}', which did not finish", missing->spec.step);
            return {};
        }
        Result result = op.run(context);
        outcome.preview = preview(result);
        outcome.status = Status::ok;
        return result;
    } catch (const Interrupted&) {
        outcome.status = Status::interrupted;
    } catch (...) {
        outcome.status = Status::failed;
        outcome.error = current_error_message();
    }
    return {};
}

std::vector<std::size_t> Scheduler::hand_on(std::size_t step, const Result& result) {
    std::vector<std::size_t> ready;
    for (const Reader& reader : jobs_[step].readers) {
        Input& input = jobs_[reader.step].context.inputs[reader.input];
        if (input.spec.table == nullptr) {
            input.network = result.network;
        } else if (const NamedTable* table = find_named(result.tables, input.spec.table->name)) {
            input.table = table->table;
        }
        if (--jobs_[reader.step].awaited == 0) ready.push_back(reader.step);
    }
    return ready;
}

RunRecord Scheduler::record() const {
    const std::scoped_lock lock(mutex_);
    RunRecord record = record_;
    record.seconds = seconds_since(started_);
    for (std::size_t step = 0; step < jobs_.size(); ++step) {
        record.steps[step].log = jobs_[step].context.log();
        if (record.steps[step].status != Status::running) continue;
        record.steps[step].seconds = seconds_since(jobs_[step].started);
        record.steps[step].progress = jobs_[step].context.progress;
    }
    return record;
}

}  // namespace muxflow::host
