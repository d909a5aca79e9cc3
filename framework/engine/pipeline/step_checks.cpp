#include "engine/pipeline/step_checks.hpp"

#include <unordered_set>

#include "base/numbers.hpp"

namespace muxflow::host {
namespace {

/// Collects the diagnostics of one step over its runs, each once.
class DiagnosticTally {
public:
    void add(const Diagnostics& found, std::size_t run) {
        ++runs_;
        for (const Diagnostic& diagnostic : found) {
            const auto same = std::ranges::find_if(entries_, [&](const Entry& entry) {
                return entry.diagnostic.message == diagnostic.message &&
                       !(entry.diagnostic.where < diagnostic.where) &&
                       !(diagnostic.where < entry.diagnostic.where);
            });
            ++(same != entries_.end() ? *same : entries_.emplace_back(Entry{diagnostic, run})).runs;
        }
    }

    /// More diagnostics would only repeat the point, and a million runs could each have one.
    bool has_enough() const { return runs_ > 1 && entries_.size() >= 10; }

    void report(const Sweep& sweep, SweepAxes axes, Diagnostics& diagnostics) const {
        for (const Entry& entry : entries_) {
            diagnostics.push_back(entry.diagnostic);
            if (entry.runs >= runs_) continue;
            diagnostics.back().message += fmt::format(
                " (with {}{})", sweep.label(entry.first_run, axes),
                entry.runs > 1 ? ", and in " + counted(entry.runs - 1, "more run") : "");
        }
    }

private:
    struct Entry {
        Diagnostic diagnostic;
        std::size_t first_run = 0;
        std::size_t runs = 0;
    };
    std::vector<Entry> entries_;
    std::size_t runs_ = 0;
};

void check_one_run(const Step& step, const Names& swept, FileCheck& files,
                   Diagnostics& diagnostics) {
    const std::size_t diagnostics_before = diagnostics.size();
    std::vector<std::filesystem::path> outputs = files.check_paths(step, diagnostics);
    if (step.sound && diagnostics.size() == diagnostics_before && step.op->check)
        step.op->check({step.params, step.inputs, step.where, diagnostics, outputs, swept});
    files.claim(step, outputs, diagnostics);
}

void check_same_tables(const Step& first, const Step& other, Diagnostics& diagnostics) {
    if (!first.sound || !other.sound || first.op->kind != StepKind::metric) return;
    for (const TableSpec& table : first.op->tables) {
        if (table.given(first.params) == table.given(other.params)) continue;
        diagnostics.push_back(
            {other.params.find(table.only_if->name)->where,
             fmt::format("'{}' cannot be swept: all runs must give the same tables",
                         table.only_if->name)});
    }
}

void add_inputs(Step& step, const std::vector<InputSpec>& inputs) {
    for (const InputSpec& input : inputs) {
        const auto same = [&](const InputSpec& known) {
            return known.param == input.param && known.name == input.name;
        };
        if (std::ranges::none_of(step.inputs, same)) step.inputs.push_back(input);
    }
}

void check_step(const Plan& plan, Step& step, FileCheck& files, Diagnostics& diagnostics) {
    const Names swept = plan.sweep.names();
    std::unordered_set<Digest, Digest::Hash> checked;
    DiagnosticTally tally;
    for (std::size_t k = 0; k < plan.sweep.combinations(step.own_axes) && !tally.has_enough();
         ++k) {
        const std::size_t run = plan.sweep.first_run_with(k, step.own_axes);
        Diagnostics found;
        const Step resolved = plan.step_in(step, run, found);
        if (step.op != nullptr && checked.insert(resolved.params.digest()).second) {
            check_one_run(resolved, swept, files, found);
            check_same_tables(step, resolved, found);
            add_inputs(step, resolved.inputs);
        } else if (found.empty()) {
            continue;
        }
        tally.add(found, run);
    }
    tally.report(plan.sweep, step.own_axes, diagnostics);
}

}  // namespace

void check_steps(Plan& plan, FileCheck& files, Diagnostics& diagnostics) {
    // Which tables a step gives depends on its parameters, so all get theirs first.
    for (Step& step : plan.steps) {
        Diagnostics reported_below;
        Step first = plan.step_in(step, 0, reported_below);
        step.params = std::move(first.params);
        step.sound = first.sound;
    }
    for (Step& step : plan.steps) check_step(plan, step, files, diagnostics);
}

}  // namespace muxflow::host
