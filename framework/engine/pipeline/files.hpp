// Checks the files that steps name: inputs exist, and outputs stay in the output folder and
// overwrite neither each other nor an input.
#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "engine/pipeline/plan.hpp"

namespace muxflow::host {

class FileCheck {
public:
    /// `output_folder` is empty if it is not known.
    FileCheck(std::filesystem::path input_folder, std::filesystem::path output_folder);

    const std::filesystem::path& input_folder() const { return input_folder_; }

    /// Marks a file as one that no step may overwrite.
    void protect(const std::filesystem::path& input);
    bool check_input(const Value& value, Diagnostics& diagnostics);
    /// Checks the step's paths one by one, and returns the output files among them.
    std::vector<std::filesystem::path> check_paths(const Step& step, Diagnostics& diagnostics);
    void claim(const Step& step, const std::vector<std::filesystem::path>& outputs,
               Diagnostics& diagnostics);
    /// Reports outputs that would overwrite an input. Call it after all steps are checked.
    void check_inputs_survive(Diagnostics& diagnostics) const;

private:
    struct Claim {
        std::string step;
        Position where;
    };
    using Claims = std::map<std::filesystem::path, Claim>;

    void check_inputs(const Value& value, Diagnostics& diagnostics);
    /// Finds the claim on this path, on a folder above it or on a file below it.
    Claims::const_iterator find_clash(const std::filesystem::path& path) const;

    std::filesystem::path input_folder_;
    std::filesystem::path output_folder_;
    /// The inputs are keyed by device and inode.
    std::map<std::pair<std::uint64_t, std::uint64_t>, std::filesystem::path> inputs_;
    Claims claims_;
};

}  // namespace muxflow::host
