#include "decomposition/ops.hpp"

namespace muxflow::decomposition {

MUXFLOW_PLUGIN("decomposition", MUXFLOW_VERSION, "The network as a sum of simple patterns.",
               cp_op())

}  // namespace muxflow::decomposition
