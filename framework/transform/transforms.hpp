// Ops that make one network from another.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

Op couple_op();
Op select_op();
Op aggregate_op();
Op symmetrize_op();
Op reweight_op();
Op rewire_op();
Op summarize_op();

}  // namespace muxflow::host
