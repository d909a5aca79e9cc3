// Draws the network itself, with the results that give its nodes their size and colour.
#pragma once

#include "ops/report/plots.hpp"

namespace muxflow::host::report {

/// Declares `network`, `size` and `colour`.
std::vector<ParamSpec> multiplex_params();

/// Returns null if the step has no network, or if that was not made.
const Input* network_among(const std::vector<Input>& inputs);

Picture draw_multiplex(Context& context, const std::vector<StepTables>& steps);

}  // namespace muxflow::host::report
