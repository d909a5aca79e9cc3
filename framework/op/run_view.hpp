// What a report tells of the run that it is part of. Nothing in it depends on the time, the
// folders, the threads or the cache, so that a report has the same bytes each time.
#pragma once

#include <map>

#include "io/output_file.hpp"
#include "op/op.hpp"

namespace muxflow::host {

/// In a sweep, as it is in the first run.
struct StepView {
    std::string name;
    const Op* op;
    std::string settings{};  ///< Its keys as written.
    bool varies = false;     ///< Between runs.
    std::string input{};     ///< The step whose network it takes.
    /// The step whose edges it works on or gives. Coupling does not change them.
    std::string edges_of{};
    std::string network{};  ///< The one that it gives, in words.
    Names notes{};
};

struct RunView {
    std::string name;
    std::string pipeline;
    Names overrides;
    std::int64_t seed = 0;
    std::size_t runs = 1;
    std::vector<StepView> steps{};  ///< All but exports.
    Names errors{};
    Names warnings{};
    std::vector<FileRecord> inputs{};
    /// For STEP.TABLE, a file in the output folder that has all of it.
    std::map<std::string, std::filesystem::path> exported{};
};

}  // namespace muxflow::host
