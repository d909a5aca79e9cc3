#pragma once

#include <muxflow/plugin.hpp>

namespace muxflow::global {

Op summary_op();
Op clustering_op();
Op overlap_op();

}  // namespace muxflow::global
