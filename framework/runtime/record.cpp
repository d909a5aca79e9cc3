#include "runtime/record.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "op/json.hpp"
#include "support/version.hpp"

namespace muxflow::host {
namespace {

constexpr int run_json_format = 1;

Json file_json(const FileRecord& file, const Step& step) {
    return {
        {"path", file.path}, {"step", step.name}, {"bytes", file.bytes}, {"sha256", file.sha256}};
}

/// A step that has not ended when the record is written was cut off.
Status final_status(Status status) {
    return status == Status::waiting || status == Status::running ? Status::interrupted : status;
}

Json step_json(const StepRecord& record) {
    const Step& step = *record.step;
    Json json{{"name", step.name},
              {"op", step.op->name},
              {"params", to_json(step.params.fields())},
              {"status", name_of(final_status(record.status))},
              {"seconds", record.seconds},
              {"cached", false},
              {"warnings", record.log.warnings},
              {"notes", record.log.notes}};
    if (!record.error.empty()) json["error"] = record.error;
    return json;
}

}  // namespace

std::string_view name_of(Status status) {
    constexpr std::array names{"waiting", "running", "ok", "failed", "skipped", "interrupted"};
    return names.at(static_cast<std::size_t>(status));
}

Status RunRecord::status() const {
    for (const Status worst : {Status::interrupted, Status::failed}) {
        if (std::ranges::any_of(
                steps, [&](const StepRecord& step) { return final_status(step.status) == worst; }))
            return worst;
    }
    return Status::ok;
}

void write_run_json(const RunRecord& record, const Catalogue& catalogue) {
    const Plan& plan = *record.plan;
    Sha256 pipeline_hash;  // sha256() would stop after Ctrl-C
    pipeline_hash.add(plan.source.text);
    Json json{
        {"format", run_json_format},
        {"versions",
         {{"muxflow", version}, {"compiler", compiler}, {"plugins", to_json(catalogue.plugins)}}},
        {"pipeline",
         {{"path", std::filesystem::absolute(plan.source.path).string()},
          {"sha256", pipeline_hash.finish()}}},
        {"name", plan.name},
        {"seed", plan.seed},
        {"params", to_json(plan.variables)},
        {"status", name_of(record.status())},
        {"started", record.started},
        {"seconds", record.seconds},
        {"threads", record.threads},
        {"inputs", Json::array()},
        {"outputs", Json::array()},
        {"steps", Json::array()}};
    for (const StepRecord& step : record.steps) {
        for (const FileRecord& file : step.log.read)
            json["inputs"].push_back(file_json(file, *step.step));
        for (const FileRecord& file : step.log.written)
            json["outputs"].push_back(file_json(file, *step.step));
        json["steps"].push_back(step_json(step));
    }
    OutputFile file(record.output_folder, "run.json");
    file.write(json_text(json));
    file.commit();
}

}  // namespace muxflow::host
