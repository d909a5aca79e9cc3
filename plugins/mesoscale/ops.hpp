#pragma once

#include <muxflow/plugin.hpp>

namespace muxflow::mesoscale {

Op modularity_op();
Op communities_op();
Op sbm_op();
Op assortativity_op();
Op clustering_op();

}  // namespace muxflow::mesoscale
