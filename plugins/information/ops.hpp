#pragma once

#include <muxflow/plugin.hpp>

namespace muxflow::information {

Op entropy_op();
Op divergence_op();
Op reducibility_op();

}  // namespace muxflow::information
