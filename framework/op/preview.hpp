// A preview is a few lines that tell a person what a step gave.
#pragma once

#include <string>

#include "op/op.hpp"

namespace muxflow::host {

/// Shows a network's size, or the top of the first table and the values of one-row summaries.
std::string preview(const Result& result);

}  // namespace muxflow::host
