#include "versatility/ops.hpp"

namespace muxflow::versatility {

MUXFLOW_PLUGIN("versatility", MUXFLOW_VERSION, "How central each node is across all layers.",
               degree_op(), eigenvector_op(), katz_op(), pagerank_op(), random_walk_op(), hits_op(),
               kcore_op(), multiplexity_op())

}  // namespace muxflow::versatility
