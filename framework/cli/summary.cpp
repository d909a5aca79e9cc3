#include "cli/summary.hpp"

#include <algorithm>
#include <sstream>

#include "support/numbers.hpp"

namespace muxflow::host {
namespace {

std::string step_summary(const StepRecord& record) {
    std::string text = record.preview;
    if (record.status == Status::failed || record.status == Status::skipped) {
        text = fmt::format("{}: {}\n", name_of(record.status), printable(record.error, 2000));
    } else if (record.status != Status::ok) {
        text = "interrupted\n";
    }
    for (const std::string& note : record.log.notes)
        text += fmt::format("note: {}\n", printable(note, 2000));
    if (text.empty()) return "";

    std::string indented = fmt::format("{} ({})\n", record.step->name, record.step->op->name);
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) indented += "  " + line + "\n";
    return indented + "\n";
}

std::string files_summary(const RunRecord& record) {
    constexpr std::size_t most = 20;
    Names files;
    for (const StepRecord& step : record.steps) {
        for (const FileRecord& file : step.log.written) files.push_back(file.path);
    }
    std::string text = fmt::format("Wrote to {}\n", record.output_folder.string());
    for (const std::string& file : std::span(files).first(std::min(files.size(), most)))
        text += "  " + file + "\n";
    if (files.size() > most) text += fmt::format("  {} more, listed in\n", files.size() - most);
    const bool exports = std::ranges::any_of(record.steps, [](const StepRecord& step) {
        return step.step->op->kind == StepKind::output;
    });
    return text +
           (exports
                ? "  run.json\n"
                : "  run.json only: to keep the results, add [export.all] with op = \"tables\"\n");
}

std::string ending(const RunRecord& record) {
    std::size_t warnings = 0;
    for (const StepRecord& step : record.steps) warnings += step.log.warnings.size();
    const auto finished = std::ranges::count(record.steps, Status::ok, &StepRecord::status);
    std::string_view verdict = "Finished";
    if (record.status() == Status::failed) verdict = "Failed";
    if (record.status() == Status::interrupted) verdict = "Interrupted";
    return fmt::format("{}: {} of {} done in {:.2f} s{}.\n", verdict, finished,
                       counted(record.steps.size(), "step"), record.seconds,
                       warnings > 0 ? ", with " + counted(warnings, "warning") : "");
}

}  // namespace

std::string run_summary(const RunRecord& record) {
    std::string text = record.plan->name.empty() ? "" : printable(record.plan->name, 200) + "\n\n";
    for (const StepRecord& step : record.steps) text += step_summary(step);
    return text + files_summary(record) + "\n" + ending(record);
}

}  // namespace muxflow::host
