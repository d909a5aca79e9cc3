// `muxflow plugin new` writes a project with one metric, a pipeline and tests.
#pragma once

#include <filesystem>
#include <string>

#include "op/catalogue.hpp"

namespace muxflow::host {

/// The folder's last part names the plugin. Returns what to do next.
std::string write_plugin_project(const std::filesystem::path& folder, const Catalogue& catalogue);

}  // namespace muxflow::host
