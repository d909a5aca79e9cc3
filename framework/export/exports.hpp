// Ops that write files.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

Op csv_op();
Op tables_op();

}  // namespace muxflow::host
