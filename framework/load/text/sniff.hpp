// Learns how a file is written from its first rows.
#pragma once

#include "load/text/row_reader.hpp"

namespace muxflow::host {

/// The parameter `delimiter`, which overrides the guess.
ParamSpec delimiter_param();

Dialect sniff_dialect(const TextFile& file);
Dialect choose_dialect(const TextFile& file, const Params& params);

}  // namespace muxflow::host
