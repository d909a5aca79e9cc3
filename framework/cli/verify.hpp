// `muxflow verify`.
#pragma once

#include "cli/run.hpp"

namespace muxflow::host {

ExitCode verify_command(const Invocation& invocation, const Catalogue& catalogue, Console& console);

}  // namespace muxflow::host
