#include "mesoscale/ops.hpp"

namespace muxflow::mesoscale {

MUXFLOW_PLUGIN("mesoscale", MUXFLOW_VERSION, "Communities, blocks and local structure.",
               modularity_op(), communities_op(), sbm_op(), assortativity_op(), clustering_op())

}  // namespace muxflow::mesoscale
