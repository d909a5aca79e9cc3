// Discovery finds plugins and adds their ops to the catalogue.
#pragma once

#include <filesystem>
#include <vector>

#include "base/process/program.hpp"
#include "op/catalogue.hpp"

namespace muxflow::host {

/// Throws if the library cannot be used.
void add_plugin(Catalogue& catalogue, const std::filesystem::path& path);

/// Returns the given folders, then those in MUXFLOW_PLUGIN_PATH, then the one beside the command.
/// Throws if a given one does not exist.
std::vector<std::filesystem::path> plugin_folders(std::vector<std::filesystem::path> given);

/// Loads each *.so in the folders. Of two plugins with one name the first wins. A library that
/// cannot be used becomes one of the catalogue's `problems` and stops nothing else.
void add_plugins(Catalogue& catalogue, const std::vector<std::filesystem::path>& folders);

}  // namespace muxflow::host
