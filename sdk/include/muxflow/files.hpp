// A TextRow is a row of a text file, as a loader sees it.
#pragma once

#include <charconv>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>

#include <muxflow/error.hpp>
#include <muxflow/extensions.h>

namespace muxflow {

/// A row is valid until the next one is read. The host adds the file and the line to its errors.
class TextRow {
public:
    explicit TextRow(const muxflow_text_row& raw) : raw_(&raw) {}

    std::size_t size() const { return raw_->field_count; }

    std::string_view operator[](std::size_t field) const {
        if (field >= size())
            throw Error("field " + std::to_string(field + 1) + " is missing; complete the row");
        return raw_->fields[field];
    }

    /// Throws unless the whole field is a finite number.
    double number(std::size_t field) const {
        const std::string_view text = (*this)[field];
        const char* last = text.data() + text.size();
        double value = 0;
        const auto [end, error] =
            std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), last, value);
        if (error != std::errc{} || end != last || !std::isfinite(value))
            throw Error("field " + std::to_string(field + 1) + " is '" + std::string(text) +
                        "', but must be a number with a decimal point");
        return value;
    }

private:
    const muxflow_text_row* raw_;
};

}  // namespace muxflow
