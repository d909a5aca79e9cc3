#include "information/ops.hpp"

namespace muxflow::information {

MUXFLOW_PLUGIN("information", MUXFLOW_VERSION,
               "The entropy of layers, and how far they can be merged.", entropy_op(),
               divergence_op(), reducibility_op())

}  // namespace muxflow::information
