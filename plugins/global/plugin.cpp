#include "global/ops.hpp"

namespace muxflow::global {

MUXFLOW_PLUGIN("global", MUXFLOW_VERSION, "Figures for the whole network and its layers.",
               summary_op(), clustering_op(), overlap_op())

}  // namespace muxflow::global
