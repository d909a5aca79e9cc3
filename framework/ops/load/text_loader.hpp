// The loaders of text share these parts of their declarations.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

/// Declares the parameter `directed`, for formats that do not say.
ParamSpec directed_param();
ParamSpec path_param(std::string help);

/// Declares a loader of text, with its own parameters, and then those that all of them have.
Op text_loader(std::string name, std::string help, std::vector<ParamSpec> params,
               std::function<Result(Context&)> run, const char* duplicates = "sum");

}  // namespace muxflow::host
