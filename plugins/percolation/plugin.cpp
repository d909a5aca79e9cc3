#include "percolation/ops.hpp"

namespace muxflow::percolation {

MUXFLOW_PLUGIN("percolation", MUXFLOW_VERSION, "How a network falls apart as nodes are removed.",
               random_op(), attack_op())

}  // namespace muxflow::percolation
