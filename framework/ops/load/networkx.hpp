// NetworkX's write_edgelist ends each row with a Python dictionary: a b {'weight': 2}.
#pragma once

#include "io/text/text_file.hpp"

namespace muxflow::host {

/// Returns such a file as a table with the columns source, target and one for each key, and any
/// other file as it is. A missing weight is 1.
TextFile with_dictionaries_as_columns(const TextFile& file);

}  // namespace muxflow::host
