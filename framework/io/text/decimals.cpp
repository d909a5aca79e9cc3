#include "io/text/decimals.hpp"

#include "base/numbers.hpp"

namespace muxflow::host {

std::optional<double> DecimalMarks::parse(std::string_view text, std::size_t offset) {
    if (const auto number = parse_real(text)) {
        if (!point_ && text.find('.') != std::string_view::npos) point_ = offset;
        return number;
    }
    const auto number = parse_decimal_comma(text);
    if (!number) return std::nullopt;
    const std::size_t comma = text.find(',');
    comma_ = comma_.value_or(offset);
    comma_is_certain_ |=
        text.size() - comma != 4 || std::abs(*number) < 1 || std::abs(*number) >= 1000;
    return number;
}

void DecimalMarks::include(const DecimalMarks& later) {
    point_ = point_ ? point_ : later.point_;
    comma_ = comma_ ? comma_ : later.comma_;
    comma_is_certain_ |= later.comma_is_certain_;
}

void DecimalMarks::check(const TextFile& file, Dialect dialect, std::string_view mark) const {
    if (point_ && comma_)
        throw TextError(file, *comma_,
                        "this number has a comma, and one on line {} a point; use one decimal "
                        "mark, and none for thousands",
                        file.line_at(*point_));
    if (const auto other = mark == "." ? comma_ : point_; other && mark != "auto")
        throw TextError(
            file, *other,
            "this number does not fit decimal = \"{}\"; write it without marks for thousands",
            mark);
    if (comma_ && mark == "auto" && !comma_is_certain_ && dialect.delimiter != ';') {
        throw TextError(file, *comma_,
                        "the comma in this number may mark decimals or thousands; set decimal = "
                        "\",\", or write numbers without marks for thousands");
    }
}

}  // namespace muxflow::host
