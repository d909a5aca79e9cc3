// Which loader reads some files, and with which parameters.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "load/text/text_file.hpp"

namespace muxflow::host {

/// One line of a load step.
struct Guess {
    std::string name;
    Value value;
    std::string why{};
};

/// The first is `op`. `directed` is among them only if the file mentions it.
std::vector<Guess> recognise(const std::vector<std::filesystem::path>& files);

/// `columns` and its like for an edge table. With `one_layer`, no column is taken for a layer.
std::vector<Guess> guess_columns(const TextFile& file, bool one_layer);

inline Value list_value(const Names& texts) {
    Value::List list;
    for (const std::string& text : texts) list.push_back({text});
    return {std::move(list)};
}

}  // namespace muxflow::host
