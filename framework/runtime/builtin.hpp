// The ops that are part of the host: loaders, transforms and exports.
#pragma once

#include "op/catalogue.hpp"

namespace muxflow::host {

Catalogue builtin_catalogue();

}  // namespace muxflow::host
