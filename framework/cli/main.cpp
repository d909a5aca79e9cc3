// The `muxflow` command.
#include <cstdio>

#include "authoring/conformance.hpp"
#include "authoring/scaffold.hpp"
#include "cli/arguments.hpp"
#include "cli/init/init.hpp"
#include "cli/run.hpp"
#include "cli/slurm_executor.hpp"
#include "cli/verify.hpp"
#include "op/help.hpp"
#include "op/json.hpp"
#include "pipeline/graph.hpp"
#include "plugin/discovery.hpp"
#include "runtime/builtin.hpp"
#include "support/numbers.hpp"

namespace muxflow::host {
namespace {

std::string describe_ops(const Invocation& invocation, const Catalogue& catalogue) {
    if (invocation.markdown) return catalogue_markdown(catalogue);
    if (invocation.subjects.empty())
        return invocation.json ? catalogue_json(catalogue) : catalogue_text(catalogue);
    const std::string& name = invocation.subjects.front();
    const Op* op = catalogue.find(name);
    if (op == nullptr) throw UsageError("{}", catalogue.unknown_op(name));
    if (invocation.json) return op_json(*op);
    const Op* namesake = catalogue.find(name, StepKind::output);
    return op_text(*op) + (namesake != op ? "\n" + op_text(*namesake) : "");
}

ExitCode plugin_check_command(const Invocation& invocation) {
    const std::filesystem::path library = invocation.subjects.front();
    if (std::error_code ignored; !std::filesystem::is_regular_file(library, ignored))
        throw UsageError("there is no file {}; name the plugin's .so file", library.string());
    const auto report = [](const std::string& line) { answer(line + "\n"); };
    return check_plugin(library, invocation.timeout, report) ? exit_ok : exit_failed;
}

ExitCode dispatch(const Invocation& invocation, Console& console) {
    if (!invocation.reply.empty()) return answer(invocation.reply);

    if (invocation.command == "plugin check") return plugin_check_command(invocation);

    Catalogue catalogue = builtin_catalogue();
    add_plugins(catalogue, plugin_folders(invocation.plugin_folders));
    for (const std::string& problem : catalogue.problems) console.warning(problem);
    if (invocation.command == "ops") return answer(describe_ops(invocation, catalogue));

    if (invocation.command == "init")
        return answer(starter_pipeline(invocation.subjects, catalogue));

    if (invocation.command == "plugin new")
        return answer(write_plugin_project(invocation.subjects.front(), catalogue));
    if (invocation.command == "verify") return verify_command(invocation, catalogue, console);
    if (invocation.command == "work") return work_command(invocation, catalogue, console);

    const std::filesystem::path pipeline = invocation.subjects.front();
    const Plan plan = make_plan(read_source(pipeline), catalogue,
                                {invocation.overrides, invocation.output_folder});
    if (!plan.source.warning.empty()) console.warning(plan.source.warning);
    for (const std::string& warning : plan.warnings) console.warning(warning);
    if (invocation.command == "check")
        return answer(fmt::format(
            "{}: {}{}, no faults\n", pipeline.string(), counted(plan.steps.size(), "step"),
            plan.sweep.axes.empty() ? "" : ", " + counted(plan.sweep.runs(), "run")));
    if (invocation.command == "graph") return answer(to_dot(plan));
    return run_command(plan, invocation, catalogue, console);
}

}  // namespace
}  // namespace muxflow::host

int main(int argc, char** argv) {
    using namespace muxflow::host;
    Console console;
    try {
        return dispatch(parse_arguments(argc, argv), console);
    } catch (const PipelineError& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return exit_usage;
    } catch (const UsageError& error) {
        console.error(error.what());
        return exit_usage;
    } catch (const Interrupted&) {
        console.error("interrupted");
        return exit_interrupted;
    } catch (...) {
        console.error(current_error_message());
        return exit_failed;
    }
}
