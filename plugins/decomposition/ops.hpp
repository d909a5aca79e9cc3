#pragma once

#include <muxflow/plugin.hpp>

namespace muxflow::decomposition {

Op cp_op();

}  // namespace muxflow::decomposition
