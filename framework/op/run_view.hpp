// A RunView is what a report tells of the run that it is part of. Nothing in it depends on the
// time, the folders, the threads or the cache, so that a report has the same bytes each time.
#pragma once

#include <map>

#include "io/output_file.hpp"
#include "op/op.hpp"

namespace muxflow::host {

/// In a sweep, a step is shown as it is in the first run.
struct StepView {
    std::string name;
    const Op* op;
    std::string settings{};  ///< These are the step's keys as written.
    bool varies = false;     ///< The step differs between runs.
    std::string input{};     ///< It takes the network of this step.
    /// It works on, or gives, the intralayer edges of this step. Coupling does not change them.
    std::string edges_of{};
    std::string network{};  ///< This describes the network that it gives.
    Names notes{};
};

struct RunView {
    std::string name;
    std::string pipeline;
    Names overrides;
    std::int64_t seed = 0;
    std::size_t runs = 1;
    std::vector<StepView> steps{};  ///< The exports are left out.
    Names errors{};
    Names warnings{};
    std::vector<FileRecord> inputs{};
    /// This maps STEP.TABLE to a file in the output folder that has all of it.
    std::map<std::string, std::filesystem::path> exported{};
};

}  // namespace muxflow::host
