// What happened in a run.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "op/context.hpp"
#include "pipeline/plan.hpp"

namespace muxflow::host {

enum class Status { waiting, running, ok, failed, skipped, interrupted };

std::string_view name_of(Status status);

struct StepRecord {
    const Step* step = nullptr;
    Status status = Status::waiting;
    double seconds = 0;
    double progress = -1;  ///< While it runs; negative if unknown.
    std::string error{};   ///< Why it failed or was skipped.
    StepLog log{};
    std::string preview{};  ///< What it gave, for a person. The values themselves are long freed.
};

struct RunRecord {
    const Plan* plan = nullptr;
    std::filesystem::path output_folder;
    std::size_t threads = 1;
    std::string started{};  ///< ISO 8601, UTC.
    double seconds = 0;
    std::vector<StepRecord> steps{};

    /// ok, failed or interrupted.
    Status status() const;
};

/// Writes run.json into the output folder.
void write_run_json(const RunRecord& record, const Catalogue& catalogue);

}  // namespace muxflow::host
