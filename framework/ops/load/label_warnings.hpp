// Some labels suggest that a file was not read as its author meant it.
#pragma once

#include "op/context.hpp"

namespace muxflow::host {

void label_warnings(const Names& nodes, const Names& layers, Context& context);

}  // namespace muxflow::host
