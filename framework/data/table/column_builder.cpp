#include "data/table/column_builder.hpp"

#include <charconv>

#include "base/numbers.hpp"

namespace muxflow::host {
namespace {

/// A number's text is its shortest exact form, so this loses nothing.
template <class Number>
std::vector<Number> parse_cells(const Names& texts, const std::vector<Index>& codes, Number empty) {
    std::vector<Number> numbers(codes.size(), empty);
    for (std::size_t row = 0; row < codes.size(); ++row) {
        if (codes[row] == no_index) continue;
        const std::string& text = texts[codes[row]];
        std::from_chars(text.data(), text.data() + text.size(), numbers[row]);
    }
    return numbers;
}

}  // namespace

void ColumnBuilder::add(std::string_view text, bool is_number) {
    numeric_ = numeric_ && (is_number || text.empty());
    codes_.push_back(text.empty() ? no_index : texts_.add(text));
}

Column ColumnBuilder::finish() {
    const Names& texts = texts_.names();
    if (!numeric_) return {name_, role_, LabelCells{make_labels(texts), std::move(codes_)}};
    if (std::ranges::all_of(texts, [](auto& text) { return parse_integer(text).has_value(); }))
        return {name_, role_, parse_cells(texts, codes_, no_integer)};
    return {name_, role_, parse_cells(texts, codes_, no_real)};
}

}  // namespace muxflow::host
