// Work that may crash or hang is done in a copy of this process.
#pragma once

#include <functional>
#include <string>

namespace muxflow::host {

/// Returns what `work` returns. Throws Error if it throws, crashes or outlasts `seconds`. The copy
/// has no other thread, so the pool must not have started.
std::string in_child_process(double seconds, const std::function<std::string()>& work);

}  // namespace muxflow::host
