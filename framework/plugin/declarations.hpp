// This code turns a plugin's C declarations into the host's own.
#pragma once

#include <functional>
#include <vector>

#include <muxflow/abi.h>

#include "op/catalogue.hpp"

namespace muxflow::host {

struct DeclaredPlugin {
    PluginInfo info;
    std::vector<Op> ops;
};

/// This is the plugin's muxflow_plugin_extension, or empty if it exports none.
using FindExtension = std::function<const void*(const char*)>;

/// Throws if the plugin is too new for this host or its declarations are unsound.
DeclaredPlugin read_declarations(const muxflow_plugin& plugin, const FindExtension& extension = {});

/// Names become keys of pipeline files and parts of file names.
inline bool is_declarable_name(std::string_view name) {
    return !name.empty() && name[0] >= 'a' && name[0] <= 'z' &&
           name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_") ==
               std::string_view::npos;
}

}  // namespace muxflow::host
