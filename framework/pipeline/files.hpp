// Checks the files that steps name: inputs exist, and outputs stay in the output folder and
// overwrite neither each other nor an input.
#pragma once

#include <filesystem>
#include <map>
#include <vector>

#include "pipeline/plan.hpp"

namespace muxflow::host {

class FileCheck {
public:
    /// `output_folder` is empty if it is not known.
    FileCheck(std::filesystem::path input_folder, std::filesystem::path output_folder,
              Faults& faults);

    /// Marks a file as one that no step may overwrite.
    void protect(const std::filesystem::path& input);
    /// Checks the step's paths one by one, and returns the output files among them.
    std::vector<std::filesystem::path> check_paths(const Step& step);
    void claim(const Step& step, const std::vector<std::filesystem::path>& outputs);
    /// Call it after all steps.
    void check_inputs_survive() const;

private:
    struct Claim {
        std::string step;
        Position where;
    };

    void check_input(const Value& value);
    void check_inputs(const Value& value);
    bool check_output(const Value& value, bool is_file);

    std::filesystem::path input_folder_;
    std::filesystem::path output_folder_;
    Faults& faults_;
    std::vector<std::filesystem::path> inputs_;
    std::map<std::filesystem::path, Claim> claims_;
};

}  // namespace muxflow::host
