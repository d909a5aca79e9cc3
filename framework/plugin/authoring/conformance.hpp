// `muxflow plugin check` loads the plugin in child processes only, so whatever the plugin does, the
// check goes on.
#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace muxflow::host {

/// Reports line by line, and returns whether it found no fault. Call it before any thread pool has
/// started. A small network gets `seconds`, and the large one ten times as many.
bool check_plugin(const std::filesystem::path& library, double seconds,
                  const std::function<void(const std::string&)>& report);

}  // namespace muxflow::host
