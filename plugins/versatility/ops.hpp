#pragma once

#include <muxflow/plugin.hpp>

namespace muxflow::versatility {

Op degree_op();
Op eigenvector_op();
Op katz_op();
Op pagerank_op();
Op random_walk_op();
Op hits_op();
Op kcore_op();
Op multiplexity_op();

}  // namespace muxflow::versatility
