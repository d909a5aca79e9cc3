// This is how a loader tells `muxflow init` that a file is in its format, and with which parameters
// to read it.
#pragma once

#include <filesystem>
#include <optional>

#include "io/text/text_file.hpp"
#include "op/value.hpp"

namespace muxflow::host {

/// The loader with the strongest match gets a file, and among equal ones the first in the
/// catalogue.
enum class Match { none, plain_table, table_shape, content, file_name, signature };

/// A sample is a file that loaders look at. They share one decoding of its text.
class FileSample {
public:
    explicit FileSample(const std::filesystem::path& path);

    const std::filesystem::path& path() const { return path_; }
    const InputFile& stored() const { return stored_; }
    /// Ignores letter case, and .gz or .zst after the suffix.
    bool name_ends_with(std::string_view suffix) const;
    /// Throws Error if the file is not text, which counts as no match.
    const TextFile& text() const;
    /// Returns the sheets of a workbook, or else the text alone.
    const std::vector<TextFile>& tables() const;

private:
    std::filesystem::path path_;
    InputFile stored_;
    mutable std::vector<TextFile> tables_;
};

/// A guess is one line of a load step, with the comment above it.
struct Guess {
    std::string name;
    Value value;
    std::string why{};
    bool layers_are_times = false;
};

Value list_value(const Names& texts);

}  // namespace muxflow::host
