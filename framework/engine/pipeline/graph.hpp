// The steps form a graph, in which an arc runs from each step to those that read it.
#pragma once

#include <string>
#include <vector>

#include "engine/pipeline/plan.hpp"

namespace muxflow::host {

/// Puts each step after those it reads. A cycle becomes a diagnostic that shows its path.
void sort_steps(std::vector<Step>& steps, Diagnostics& diagnostics);

/// Returns the graph in Graphviz's DOT language.
std::string to_dot(const Plan& plan);

}  // namespace muxflow::host
