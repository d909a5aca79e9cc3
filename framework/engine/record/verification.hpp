// Checks a finished study against its record, and against a second run.
#pragma once

#include <optional>

#include "engine/record/stored_run.hpp"

namespace muxflow::host {

class Verification {
public:
    /// Compares the pipeline's copy and the inputs. These are looked for in `inputs`; else where
    /// they lay from the output folder; else where they were. Throws UsageError if the folder is no
    /// record of a finished run.
    Verification(std::filesystem::path folder, const std::optional<std::filesystem::path>& inputs);

    /// Returns nothing if the inputs have changed so that the pipeline has faults.
    std::optional<Plan> plan(const Catalogue& catalogue);
    void compare_with(const RunRecord& second, const Catalogue& catalogue);

    /// Tells whether the study is reproduced. Other versions alone do not count against it.
    bool holds() const { return inputs_.empty() && outputs_.empty(); }
    std::string report() const;

private:
    void compare_inputs();
    void compare_versions(Versions now);
    void compare_output(const std::string& path, const std::string& recorded,
                        const std::filesystem::path& second_folder, const std::string* fresh);

    std::filesystem::path folder_;
    StoredRun stored_;
    std::filesystem::path input_folder_;
    std::string refusal_;  ///< This says why the study cannot run again.
    /// These three lists describe the differences.
    Names inputs_;
    Names versions_;
    Names outputs_;
    Names drawings_;
};

}  // namespace muxflow::host
