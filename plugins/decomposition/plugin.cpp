#include <muxflow/plugin.hpp>

namespace muxflow::decomposition {

MUXFLOW_PLUGIN("decomposition", MUXFLOW_VERSION, "The network as a sum of simple patterns.",
               MUXFLOW_OP(cp_op))

}  // namespace muxflow::decomposition
