// Numbers have a decimal point or a decimal comma. Which a file uses shows only in all of it
// together.
#pragma once

#include <optional>

#include "io/text/row_reader.hpp"

namespace muxflow::host {

/// This class reads numbers of either kind, and remembers where it first met each.
class DecimalMarks {
public:
    std::optional<double> parse(std::string_view text, std::size_t offset);
    /// Adds what later rows of the same file showed.
    void include(const DecimalMarks& later);
    /// Throws if the file mixes the two, or if its commas may as well mark thousands.
    /// `mark` is the one that the user has named, or "auto".
    void check(const TextFile& file, Dialect dialect, std::string_view mark) const;

private:
    std::optional<std::size_t> point_;
    std::optional<std::size_t> comma_;
    bool comma_is_certain_ = false;
};

}  // namespace muxflow::host
