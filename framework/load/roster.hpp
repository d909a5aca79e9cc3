// Files that list a network's nodes or layers, one `id label ...` a row.
#pragma once

#include "load/ids.hpp"
#include "load/text/text_file.hpp"

namespace muxflow::host {

/// The label is the column named so; without one, the id stays.
Roster read_roster(const TextFile& file, Axis axis, Context& context);

}  // namespace muxflow::host
