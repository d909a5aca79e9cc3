#include "topology/ops.hpp"

namespace muxflow::topology {

MUXFLOW_PLUGIN("topology", MUXFLOW_VERSION, "Components and shortest paths.", components_op(),
               paths_op(), layer_similarity_op())

}  // namespace muxflow::topology
