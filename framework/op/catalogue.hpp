// The catalogue holds the ops that pipelines can use: the built-in ones and those of plugins.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "op/op.hpp"

namespace muxflow::host {

struct PluginInfo {
    std::string name;
    std::string version;
    std::string help;
    std::filesystem::path library;
};

struct Catalogue {
    std::deque<Op> ops;  ///< Adding an op leaves pointers to the others valid.
    std::vector<PluginInfo> plugins;
    /// There is one message for each library that could not be used.
    Names problems;

    /// A loader and an export may share a name. Then `kind` chooses.
    const Op* find(std::string_view name, StepKind kind = StepKind::load) const;
    /// Returns the message for a name that find() does not know.
    std::string unknown_op(std::string_view name, std::optional<StepKind> kind = {}) const;
};

}  // namespace muxflow::host
