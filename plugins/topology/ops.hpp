#pragma once

#include <muxflow/plugin.hpp>

namespace muxflow::topology {

Op components_op();
Op paths_op();
Op layer_similarity_op();

}  // namespace muxflow::topology
