// The loaders of text share these parts of their declarations.
#pragma once

#include "base/dates.hpp"
#include "op/op.hpp"

namespace muxflow::host {

/// Declares the parameter `directed`, for formats that do not say.
ParamSpec directed_param();
ParamSpec directed_layers_param();
ParamSpec missing_param();
ParamSpec date_order_param();
ParamSpec path_param(std::string help);

/// Declares a loader of text, with its own parameters, and then those that all of them have.
Op text_loader(std::string name, std::string help, std::vector<ParamSpec> params,
               std::function<Result(Context&)> run, const char* duplicates = "sum");

/// Returns the texts of the parameter `missing`.
Names missing_marks(const Params& params);

/// Returns `date_order` for dates that can be read both ways.
Guess guess_date_order(const DateOrderEvidence& dates);

/// Makes the layers directed that the parameter `directed_layers` names.
void apply_directed_layers(const Params& params, NetworkMetadata& metadata);
/// Checks `encoding` and `directed_layers`.
void check_text_loader(const StepCheck& check);

}  // namespace muxflow::host
