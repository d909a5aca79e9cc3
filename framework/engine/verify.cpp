// `muxflow verify` runs a finished study again in a scratch folder, and compares.
#include "base/process/crash.hpp"
#include "engine/record/verification.hpp"
#include "engine/schedule/execute.hpp"
#include "engine/study.hpp"
#include "io/temporary_folder.hpp"

namespace muxflow::host {

StudyOutcome verify_study(const StudyRequest& request, const Catalogue& catalogue,
                          StudyObserver& observer) {
    observer.starting();
    catch_crashes(nullptr);
    Verification verification(request.output_folder, request.input_folder);
    if (const std::optional<Plan> plan = verification.plan(catalogue)) {
        const TemporaryFolder scratch;
        const ExecutionPlan execution = plan_execution(*plan, {}, request.threads);
        const RunRecord second =
            execute(execution, {scratch.path(), request.threads}, observer, [&](const RunRecord&) {
                scratch.remove();
                return StudyOutcome{StudyStatus::interrupted};
            });
        throw_if_interrupted();
        verification.compare_with(second, catalogue);
    }
    return {verification.holds() ? StudyStatus::ok : StudyStatus::failed, verification.report()};
}

}  // namespace muxflow::host
