// Loads files that a test writes.
#pragma once

#include <map>

#include "helpers/testing.hpp"

namespace muxflow::host {

using Files = std::map<std::string, std::string>;

inline Outcome load_files(const std::string& op, const Files& files, const std::string& params) {
    const Scratch folder;
    for (const auto& [name, text] : files) folder.write(name, text);
    return run_op(op, params, {.folder = folder.path()});
}

/// `params` must say whether it is directed.
inline Outcome load_edges(const std::string& text, const std::string& params = "directed = true",
                          Files others = {}) {
    others["edges.csv"] = text;
    return load_files("edgelist", others, "path = 'edges.csv', " + params);
}

inline Names entries_of(const std::string& text, const std::string& params = "directed = true") {
    return list_entries(load_edges(text, params).network());
}

}  // namespace muxflow::host
