#include "ops/load/guess/sample.hpp"

#include "base/interrupt.hpp"
#include "base/numbers.hpp"

namespace muxflow::host {

void ColumnSample::see(std::string_view text, bool is_first_row) {
    constexpr std::size_t most_rows = 100'000;
    if (rows < most_rows || is_first_row) {
        rows += is_first_row ? 0 : 1;
        values.emplace(text);
    } else if (!numeric && !holds_dates() && !text.empty()) {
        return;
    }
    auto number = parse_real(text);
    if (!number) number = parse_decimal_comma(text);
    if (!number && (text.empty() || marks_missing_value(text))) {
        missing.emplace(text);
        return;
    }
    numeric &= number.has_value();
    truths = truths && !number && parse_truth(text);
    if (dates.all_are_dates()) dates.see(text);
    const auto value = holds_dates() ? parse_date(text, dates.order()) : number;
    if (!value) return;
    fractions |= number && *number != std::floor(*number);
    negative |= number && *number < 0;
    ascending &= *value >= most || is_first_row;
    least = std::min(least, *value);
    most = std::max(most, *value);
}

std::vector<ColumnSample> sample_columns(RowReader reader, std::size_t skipped) {
    std::vector<ColumnSample> columns(reader.filled_width());
    const Names first = reader.names();
    while (reader.next()) {
        throw_if_interrupted();
        if (std::ranges::equal(reader.fields(), first) && !parse_real(first.back())) continue;
        for (std::size_t k = 0; k < columns.size() && k + skipped < reader.size(); ++k)
            columns[k].see(reader[k + skipped]);
    }
    return columns;
}

}  // namespace muxflow::host
