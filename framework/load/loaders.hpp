// Ops that bring networks and tables into a pipeline.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

Op edgelist_op();
Op generate_op();
Op table_op();

}  // namespace muxflow::host
