#include "cli/verify.hpp"

#include "record/verification.hpp"
#include "support/crash.hpp"
#include "support/temporary_folder.hpp"

namespace muxflow::host {

ExitCode verify_command(const Invocation& invocation, const Catalogue& catalogue,
                        Console& console) {
    handle_signals();
    catch_crashes(nullptr);
    Verification verification(invocation.subjects.front(), invocation.input_folder);
    if (const std::optional<Plan> plan = verification.plan(catalogue)) {
        const TemporaryFolder scratch;
        const Agenda agenda = make_agenda(*plan, {}, invocation.threads);
        const RunRecord second =
            carry_out(agenda, {scratch.path(), invocation.threads}, console, [&](const RunRecord&) {
                scratch.remove();
                return exit_interrupted;
            });
        throw_if_interrupted();
        verification.compare_with(second, catalogue);
    }
    answer(verification.report());
    return verification.holds() ? exit_ok : exit_failed;
}

}  // namespace muxflow::host
