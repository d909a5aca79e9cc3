// A pipeline run from Python: all that `muxflow run` does, and its tables come back.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <numeric>

#include "pipeline/references.hpp"
#include "python/host/bindings.hpp"
#include "python/host/waiting.hpp"
#include "record/output_folder.hpp"
#include "record/run_json.hpp"
#include "runtime/scheduler.hpp"
#include "runtime/story.hpp"

namespace muxflow::host::python {
namespace {

struct StudyRequest {
    std::filesystem::path pipeline;
    PlanOptions options;
    std::optional<std::filesystem::path> cache;
    Value::Map tables;  ///< As the keys of an export `tables`.
    std::size_t threads;
};

/// Runs a study, and keeps the wanted tables of every task.
class Study {
public:
    Study(Host host, const StudyRequest& request)
        : host_(std::move(host)),
          plan_(make_plan(read_source(request.pipeline), *host_.catalogue, request.options)),
          warnings_(plan_.warnings),
          kept_(plan_.tasks.size()) {
        if (!plan_.source.warning.empty()) warnings_.push_back(plan_.source.warning);
        choose_tables(request.tables);
        check_record_can_be_written(plan_, request.options.output_folder);
        const RunRecord record = run(request);
        if (const std::string stale = stale_outputs_warning(record); !stale.empty())
            warnings_.push_back(stale);
        write_record(record, *host_.catalogue);
        if (record.status() == Status::interrupted) throw Interrupted();
        for (std::size_t step = 0; step < plan_.steps.size(); ++step) take_messages(record, step);
    }

    /// (tables, warnings, errors). A table is (step, op, name, a list of (settings, columns)).
    nb::tuple to_python() const {
        nb::list tables;
        for (const InputSpec& input : errors_.empty() ? wanted_ : std::vector<InputSpec>{}) {
            nb::list runs;
            stack_of(input).for_each([&](const Value::Map& settings, const Table& table) {
                runs.append(nb::make_tuple(settings_to_python(settings), table_to_python(table)));
                if (PyErr_CheckSignals() != 0) throw nb::python_error();
            });
            const std::string& op = plan_.steps[plan_.position_of(input.step)].op->name;
            tables.append(nb::make_tuple(input.step, op, input.table->name, runs));
        }
        return nb::make_tuple(tables, texts_to_python(warnings_), texts_to_python(errors_));
    }

private:
    void choose_tables(const Value::Map& keys) {
        Faults faults;
        const Op* op = host_.catalogue->find("tables");
        Step reader{.op = op, .params = Params(op->params, keys, {}, faults), .sound = true};
        if (faults.empty()) resolve_references(plan_.steps, reader, {}, faults);
        if (!faults.empty()) throw UsageError("in 'tables': {}", faults.front().message);
        wanted_ = std::move(reader.inputs);
    }

    RunRecord run(const StudyRequest& request) {
        AgendaOptions options;
        if (request.cache) options.cache = Cache(*request.cache);
        for (const InputSpec& input : wanted_)
            options.wanted_steps.push_back(plan_.position_of(input.step));
        const Agenda agenda(plan_, std::move(options));
        Scheduler scheduler(agenda, {.output_folder = request.options.output_folder,
                                     .threads = request.threads,
                                     .on_value = std::bind_front(&Study::keep, this),
                                     .on_cache_trouble = [&](const std::string& text) {
                                         warnings_.push_back(text);
                                     }});
        scheduler.run();
        return scheduler.record();
    }

    void keep(TaskId task, const Result& result) {
        for (const InputSpec& input : wanted_) {
            if (input.step != plan_.steps[plan_.tasks[task].step].name) continue;
            if (const NamedTable* named = find_named(result.tables, input.table->name))
                kept_[task].push_back(*named);
        }
    }

    void take_messages(const RunRecord& record, std::size_t step) {
        std::vector<TaskId> tasks(plan_.tasks.of_step(step).size());
        std::iota(tasks.begin(), tasks.end(), plan_.tasks.of_step(step).first);
        StepMessages messages = messages_of(record, tasks);
        std::ranges::move(messages.errors, std::back_inserter(errors_));
        std::ranges::move(messages.warnings, std::back_inserter(warnings_));
    }

    /// Over the same runs as in an export.
    Stack stack_of(const InputSpec& input) const {
        const std::size_t step = plan_.position_of(input.step);
        const SweepAxes axes =
            plan_.steps[step].op->gathers_runs ? plan_.tasks.axes(step) : all_axes;
        const auto read = [this, step, axes, &input](std::size_t k) {
            const std::size_t run = plan_.sweep.first_run_with(k, axes);
            const NamedTable* named =
                find_named(kept_[plan_.tasks.in_run(step, run, plan_.sweep)], input.table->name);
            return RunTable{plan_.sweep.settings(run, axes),
                            named != nullptr ? named->table : nullptr};
        };
        return {input.step, plan_.sweep.combinations(axes), 0, read};
    }

    Host host_;
    Plan plan_;
    Names warnings_;
    Names errors_;
    std::vector<InputSpec> wanted_;
    std::vector<std::vector<NamedTable>> kept_;  ///< For each task.
};

nb::tuple run_from_python(const Host& host, const std::filesystem::path& pipeline,
                          const nb::dict& params, const std::filesystem::path& folder,
                          const std::optional<std::filesystem::path>& cache, const nb::dict& tables,
                          std::size_t threads) {
    StudyRequest request{pipeline, {{}, folder}, cache, fields_from_python(tables), threads};
    for (const Field& param : fields_from_python(params))
        request.options.overrides.push_back(param.name + "=" + to_toml(param.value));
    return wait_for_result(threads,
                           [host, request] { return std::make_unique<Study>(host, request); })
        ->to_python();
}

}  // namespace

void bind_studies(nb::class_<Host>& host) {
    host.def("run", run_from_python, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
             nb::arg());
}

}  // namespace muxflow::host::python
