// Ops that make one network from another.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

Op couple_op();

}  // namespace muxflow::host
