#include "engine/pipeline/tasks.hpp"

#include <numeric>
#include <unordered_map>

#include "base/binary.hpp"
#include "engine/pipeline/plan.hpp"

namespace muxflow::host {
namespace {

/// A variant is a step with one set of parameters.
struct StepVariant {
    Digest params;
    std::vector<std::uint32_t> input_steps;
    /// A step that gathers runs takes this step's network, from the first of those runs only.
    std::optional<std::size_t> drawn_step{};
};

StepVariant variant_in(const Plan& plan, const Step& step, std::size_t run) {
    Diagnostics none;
    const Step resolved = plan.step_in(step, run, none);
    StepVariant variant{resolved.params.digest(), {}};
    for (const InputSpec& input : resolved.inputs) {
        if (step.op->gathers_runs && input.table == nullptr) {
            variant.drawn_step = plan.position_of(input.step);
        } else {
            variant.input_steps.push_back(static_cast<std::uint32_t>(plan.position_of(input.step)));
        }
    }
    return variant;
}

Diagnostic overwrite_diagnostic(const Plan& plan, const Step& step, SweepAxes axes) {
    const Names missing = plan.sweep.names(axes & ~step.own_axes);
    return {step.params.find("path")->where,
            fmt::format("several runs would write their networks to this one file; put ${{{}}} "
                        "into its name",
                        missing.front())};
}

}  // namespace

TaskGraph::TaskGraph(const Plan& plan, Diagnostics& diagnostics) {
    for (const Step& step : plan.steps) {
        add_tasks(plan, step, diagnostics);
        if (step.op->gathers_runs) gather_runs(plan);
    }
    find_readers();
}

void TaskGraph::add_tasks(const Plan& plan, const Step& step, Diagnostics& diagnostics) {
    const Sweep& sweep = plan.sweep;
    const bool gathers = step.op->gathers_runs;
    const SweepAxes seeded = step.op->random ? sweep.repeat_axis() : 0;
    StepTasks added{{size(), size()}, step.own_axes | seeded};
    for (const InputSpec& input : step.inputs)
        added.axes |= gathers ? 0 : axes(plan.position_of(input.step));

    std::vector<StepVariant> variants;
    for (std::size_t k = 0; k < sweep.combinations(step.own_axes); ++k)
        variants.push_back(variant_in(plan, step, sweep.first_run_with(k, step.own_axes)));

    std::unordered_map<Digest, TaskId, Digest::Hash> known;
    std::unordered_map<Digest, std::size_t, Digest::Hash> writers;
    bool overwrites = false;
    for (std::size_t k = 0; k < sweep.combinations(added.axes); ++k) {
        const std::size_t run = sweep.first_run_with(k, added.axes);
        const StepVariant& variant = variants[sweep.combination_in(run, step.own_axes)];
        std::vector<TaskId> inputs;
        for (const std::uint32_t input : variant.input_steps) {
            if (!gathers) inputs.push_back(in_run(input, run, sweep));
        }
        const Digest identity =
            BinaryWriter().put(variant.params, inputs, sweep.combination_in(run, seeded)).digest();
        const auto [found, is_new] = known.emplace(identity, size());
        added.by_combination.push_back(found->second);
        if (!is_new) continue;
        tasks_.push_back(
            {static_cast<std::uint32_t>(steps_.size()), static_cast<std::uint32_t>(run)});
        if (!gathers) add_inputs(std::move(inputs));
        if (step.op->kind == StepKind::output && ++writers[variant.params] > 1) overwrites = true;
    }
    if (overwrites) diagnostics.push_back(overwrite_diagnostic(plan, step, added.axes));
    added.range.last = size();
    steps_.push_back(std::move(added));
}

void TaskGraph::gather_runs(const Plan& plan) {
    const std::size_t position = steps_.size() - 1;
    StepTasks& step = steps_.back();
    step.gathered_runs.resize(step.range.size());
    for (std::uint32_t run = 0; run < plan.sweep.runs(); ++run)
        step.gathered_runs[in_run(position, run, plan.sweep) - step.range.first].push_back(run);
    for (const std::vector<std::uint32_t>& runs : step.gathered_runs) {
        const StepVariant variant = variant_in(plan, plan.steps[position], runs.front());
        std::vector<std::uint32_t> sources = variant.input_steps;
        sources.erase(std::unique(sources.begin(), sources.end()), sources.end());
        std::vector<TaskId> inputs;
        if (variant.drawn_step)
            inputs.push_back(in_run(*variant.drawn_step, runs.front(), plan.sweep));
        for (const std::uint32_t source : sources) {
            for (const std::uint32_t run : runs) inputs.push_back(in_run(source, run, plan.sweep));
        }
        add_inputs(std::move(inputs));
    }
}

void TaskGraph::add_inputs(std::vector<TaskId> inputs) {
    std::ranges::sort(inputs);
    std::unique_copy(inputs.begin(), inputs.end(), std::back_inserter(inputs_.items));
    inputs_.offsets.push_back(inputs_.items.size());
}

void TaskGraph::find_readers() {
    readers_.offsets.assign(tasks_.size() + 1, 0);
    for (const TaskId input : inputs_.items) ++readers_.offsets[input];
    std::partial_sum(readers_.offsets.begin(), readers_.offsets.end(), readers_.offsets.begin());
    readers_.items.resize(inputs_.items.size());
    for (TaskId task = size(); task-- > 0;) {
        for (const TaskId input : inputs(task)) readers_.items[--readers_.offsets[input]] = task;
    }
}

}  // namespace muxflow::host
