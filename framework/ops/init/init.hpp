// `muxflow init` writes a starter pipeline for some data files.
#pragma once

#include <string>

#include "op/catalogue.hpp"

namespace muxflow::host {

/// Loads the network too, so that the pipeline returned does run. Each guess has a comment.
std::string starter_pipeline(const Names& files, const Catalogue& catalogue);

}  // namespace muxflow::host
