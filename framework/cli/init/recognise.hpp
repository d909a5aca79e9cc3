// Which loader reads some files, and with which parameters.
#pragma once

#include <filesystem>
#include <set>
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

/// What a column holds in the rows after the first.
struct ColumnSample {
    std::set<std::string> values;
    std::size_t rows = 0;
    bool numeric = true;     ///< Could be weights.
    bool fractions = false;  ///< Could be nothing else.
    bool ruled_out = false;  ///< By its name.

    bool has_few_values() const { return 3 * values.size() <= rows; }
};

/// `columns` for a file whose header, if it has one, does not name the ends.
Guess roles_by_content(const std::vector<ColumnSample>& columns, bool one_layer);

inline Value list_value(const Names& texts) {
    Value::List list;
    for (const std::string& text : texts) list.push_back({text});
    return {std::move(list)};
}

}  // namespace muxflow::host
