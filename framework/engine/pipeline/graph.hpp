// The steps as a graph: an arrow runs from each step to those that read it.
#pragma once

#include <string>
#include <vector>

#include "engine/pipeline/plan.hpp"

namespace muxflow::host {

/// Puts each step after those it reads. A cycle becomes a fault that shows its path.
void sort_steps(std::vector<Step>& steps, Diagnostics& diagnostics);

/// In Graphviz's DOT language.
std::string to_dot(const Plan& plan);

}  // namespace muxflow::host
