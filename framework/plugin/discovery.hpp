// Finds plugins and adds their ops to the catalogue.
#pragma once

#include <filesystem>
#include <vector>

#include "op/catalogue.hpp"

namespace muxflow::host {

/// The file that holds the host's own code.
std::filesystem::path host_location();

/// The given folders, then those in MUXFLOW_PLUGIN_PATH, then the one beside the command.
/// Throws if a given one does not exist.
std::vector<std::filesystem::path> plugin_folders(std::vector<std::filesystem::path> given);

/// Loads each *.so in the folders. Of two plugins with one name the first wins. A library that
/// cannot be used becomes one of the catalogue's `problems` and stops nothing else.
void add_plugins(Catalogue& catalogue, const std::vector<std::filesystem::path>& folders);

}  // namespace muxflow::host
