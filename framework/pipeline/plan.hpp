// A checked pipeline, ready to run.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "op/catalogue.hpp"
#include "pipeline/source.hpp"

namespace muxflow::host {

struct Step {
    std::string name;
    Position where{};
    const Op* op = nullptr;  ///< Null only while a pipeline with faults is being checked.
    Params params{};
    std::vector<InputSpec> inputs{};
    /// False if a fault in its own keys makes further checks of it meaningless.
    bool sound = false;
};

/// It points into the catalogue that it was made with.
struct Plan {
    Source source;
    std::string name{};
    std::int64_t seed = 0;
    Value::Map variables{};
    Names warnings{};
    std::vector<Step> steps{};  ///< Each after those it reads, else in the order of the file.

    std::filesystem::path input_folder() const { return source.path.parent_path(); }
};

struct PlanOptions {
    Names overrides{};  ///< KEY=VALUE
    /// If known, exports are also checked against the inputs that lie there.
    std::filesystem::path output_folder{};
};

/// Checks the whole file and throws PipelineError with all its faults.
Plan make_plan(Source source, const Catalogue& catalogue, const PlanOptions& options = {});

/// From the pipeline's seed, the step's name and the repeat number, and nothing else.
std::uint64_t step_seed(std::int64_t pipeline_seed, std::string_view step,
                        std::uint64_t repeat = 0);

}  // namespace muxflow::host
