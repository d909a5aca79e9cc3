// The parameters `path` and `paths` of the loaders that read one file a layer.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

ParamSpec paths_param(bool required);
/// Returns `path` and `paths`, of which check_path_or_paths demands one.
std::vector<ParamSpec> path_or_paths_params(std::string help);
void check_path_or_paths(const StepCheck& check);

/// Returns the files, each with its layer's name as its role. The matches of a pattern go in
/// natural order, or in order of time if they are named by dates.
std::vector<FoundFile> layer_files(const Params& params, const std::filesystem::path& folder);

/// Guesses `path` for one file, and `paths` for several.
Guess guess_paths(std::span<const FileSample> files);

/// Names the layer of one part of a file, such as a sheet. With no part, that is the file's own
/// layer.
std::string layer_within(const std::vector<FoundFile>& files, std::size_t file,
                         std::string_view part);

}  // namespace muxflow::host
