// What every file of tests includes.
#pragma once

#include <catch2/catch.hpp>

#include "helpers/ops.hpp"
#include "helpers/sketch.hpp"

namespace muxflow::host {

using Catch::Contains;

}  // namespace muxflow::host
