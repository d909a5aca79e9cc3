// Each field has its own words for the two ends of an edge. A loader needs them in `columns`.
#pragma once

#include <optional>

#include "io/text/row_reader.hpp"

namespace muxflow::host {

struct NamedEnds {
    std::size_t source;
    std::size_t target;
    bool two_mode;  ///< The names are those of two kinds of node.
};

std::optional<NamedEnds> find_named_ends(const RowReader& header);

}  // namespace muxflow::host
