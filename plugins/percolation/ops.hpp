#pragma once

#include <muxflow/plugin.hpp>

namespace muxflow::percolation {

Op random_op();
Op attack_op();

}  // namespace muxflow::percolation
