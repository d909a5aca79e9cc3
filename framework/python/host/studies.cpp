// Runs a pipeline from Python: all that `muxflow run` does, and its tables come back.
#include <mutex>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "engine/study.hpp"
#include "python/host/bindings.hpp"
#include "python/host/waiting.hpp"

namespace muxflow::host::python {
namespace {

/// Python shows warnings only when the call has returned.
class WarningCollector : public StudyObserver {
public:
    void warning(std::string_view message) override {
        const std::scoped_lock lock(mutex_);
        warnings_.emplace_back(message);
    }
    const Names& warnings() const { return warnings_; }

private:
    std::mutex mutex_;
    Names warnings_;
};

/// Returns (tables, warnings, errors). A table is (step, op, name, a list of (settings, columns)).
nb::tuple outcome_to_python(const StudyOutcome& outcome) {
    nb::list tables;
    for (const StudyTable& table : outcome.tables) {
        nb::list runs;
        table.runs.for_each([&](const Value::Map& settings, const Table& cells) {
            runs.append(nb::make_tuple(settings_to_python(settings), table_to_python(cells)));
            if (PyErr_CheckSignals() != 0) throw nb::python_error();
        });
        tables.append(nb::make_tuple(table.step, table.op, table.name, runs));
    }
    return nb::make_tuple(tables, texts_to_python(outcome.warnings),
                          texts_to_python(outcome.errors));
}

nb::tuple run_from_python(const Host& host, const std::filesystem::path& pipeline,
                          const nb::dict& params, const std::filesystem::path& folder,
                          const std::optional<std::filesystem::path>& cache, const nb::dict& tables,
                          std::size_t threads) {
    StudyRequest request{.pipeline = pipeline,
                         .output_folder = folder,
                         .cache_folder = cache,
                         .threads = threads,
                         .wanted_tables = fields_from_python(tables)};
    for (const Field& param : fields_from_python(params))
        request.overrides.push_back(param.name + "=" + to_toml(param.value));
    return outcome_to_python(wait_for_result(threads, [host, request] {
        WarningCollector collector;
        StudyOutcome outcome = run_study(request, *host.catalogue, collector);
        if (outcome.status == StudyStatus::interrupted) throw Interrupted();
        outcome.warnings.insert(outcome.warnings.begin(), collector.warnings().begin(),
                                collector.warnings().end());
        return outcome;
    }));
}

}  // namespace

void bind_studies(nb::class_<Host>& host) {
    host.def("run", run_from_python, nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
             nb::arg());
}

}  // namespace muxflow::host::python
