// Seeds are the nodes from which a walk starts: a list of labels, or a table of node, layer and
// weight.
#pragma once

#include "op/context.hpp"

namespace muxflow::host {

struct Seeds {
    std::vector<Index> nodes;
    std::vector<Index> layers;  ///< A seed that names no layer has no_index.
    std::vector<double> weights;
};

/// Returns at least one seed, in the order given and without those of weight 0. With
/// `skip_unknown`, a label that the network lacks gives a warning and not an error.
Seeds read_seeds(Context& context, std::string_view param, bool skip_unknown);

}  // namespace muxflow::host
