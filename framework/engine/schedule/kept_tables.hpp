// Keeps the tables that a caller wants back from a study, from every run of its sweep.
#pragma once

#include "engine/observer.hpp"
#include "engine/pipeline/plan.hpp"

namespace muxflow::host {

class KeptTables {
public:
    /// `keys` are StudyRequest::wanted_tables. Throws UsageError if they name no table of the plan.
    KeptTables(const Plan& plan, const std::optional<Value::Map>& keys);

    /// Returns the positions of the steps whose values are needed.
    std::vector<std::size_t> steps() const;
    /// Any thread may call this, once for each task.
    void keep(TaskId task, const Result& result);
    /// The tables span the same runs as in an export, and do not depend on the plan's lifetime.
    std::vector<StudyTable> tables() const;

private:
    const Plan& plan_;
    std::vector<InputSpec> wanted_;
    std::vector<std::vector<NamedTable>> by_task_;
};

}  // namespace muxflow::host
