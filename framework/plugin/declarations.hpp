// From a plugin's C declarations to the host's own.
#pragma once

#include <vector>

#include <muxflow/abi.h>

#include "op/catalogue.hpp"

namespace muxflow::host {

struct DeclaredPlugin {
    PluginInfo info;
    std::vector<Op> ops;
};

/// Throws if the plugin is too new for this host or its declarations are unsound.
DeclaredPlugin read_declarations(const muxflow_plugin& plugin);

}  // namespace muxflow::host
