// `muxflow init`: a starter pipeline for some data files.
#pragma once

#include <string>

#include "op/catalogue.hpp"

namespace muxflow::host {

/// It loads the network, so a pipeline that it gives does run. Each guess has a comment.
std::string starter_pipeline(const Names& files, const Catalogue& catalogue);

}  // namespace muxflow::host
