#include <muxflow/plugin.hpp>

namespace muxflow::percolation {

MUXFLOW_PLUGIN("percolation", MUXFLOW_VERSION, "How a network falls apart as nodes are removed.",
               MUXFLOW_OP(random_op), MUXFLOW_OP(attack_op))

}  // namespace muxflow::percolation
