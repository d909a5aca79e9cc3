// This code reads the Matrix Market exchange format (Boisvert, Pozo and Remington 1996).
#include "base/numbers.hpp"
#include "op/merging.hpp"
#include "ops/load/matrix/text.hpp"
#include "ops/load/text_loader.hpp"

namespace muxflow::host {
namespace {

struct MarketBanner {
    bool is_sparse;
    bool has_values;
    double mirror;  ///< A cell times this stands across the diagonal too.
};

MarketBanner read_banner(const TextFile& file) {
    RowReader row(file, {' '});
    row.next();
    Names words;
    for (const std::string_view field : row.fields()) words.push_back(lowercase(field));
    words.resize(5);
    if (words[1] != "matrix" || !contains(Names{"coordinate", "array"}, words[2]) ||
        !contains(Names{"real", "double", "integer", "unsigned-integer", "pattern"}, words[3]) ||
        !contains(Names{"general", "symmetric", "skew-symmetric"}, words[4]))
        throw row.error(
            "expected a matrix of real numbers, as in '%%MatrixMarket matrix coordinate real "
            "general'");
    const double mirror = words[4] == "symmetric" ? 1 : -1;
    return {words[2] == "coordinate", words[3] != "pattern" || words[2] == "array",
            words[4] == "general" ? 0 : mirror};
}

std::uint64_t market_number(const RowReader& row, std::size_t field, std::uint64_t least,
                            std::uint64_t most) {
    const auto number = parse_integer(row[field]);
    if (!number || *number < 0 || std::cmp_less(*number, least) || std::cmp_greater(*number, most))
        throw row.error("field {} is '{}', but must be a whole number from {} to {}", field + 1,
                        printable(row[field]), least, most);
    return static_cast<std::uint64_t>(*number);
}

class MarketReader {
public:
    MarketReader(const TextFile& file, const Params& params)
        : banner_(read_banner(file)),
          row_(file, {' ', "%"}),
          missing_(missing_marks(params)),
          allows_negative_(allows_negative(params)),
          matrix_{.origin = file.name(), .first_number = 1, .cells = {{}}} {}

    LayerMatrix read() {
        if (!row_.next())
            throw Error("{} has no line with the size of its matrix; it may be cut short",
                        matrix_.origin);
        row_.expect_fields(banner_.is_sparse ? 3 : 2);
        matrix_.rows = market_number(row_, 0, 1, no_index - 1);
        matrix_.columns = market_number(row_, 1, 1, no_index - 1);
        if (banner_.mirror != 0 && matrix_.rows != matrix_.columns)
            throw row_.error(
                "a symmetric matrix must be square; correct its size or the first line");
        banner_.is_sparse ? read_sparse() : read_dense();
        if (row_.next())
            throw row_.error(
                "there are more entries than the size of the matrix says; correct that line");
        return std::move(matrix_);
    }

private:
    void read_sparse() {
        for (std::uint64_t left =
                 market_number(row_, 2, 0, std::numeric_limits<std::int64_t>::max());
             left > 0; --left) {
            next_entry(banner_.has_values ? 3 : 2);
            add(market_number(row_, 0, 1, matrix_.rows) - 1,
                market_number(row_, 1, 1, matrix_.columns) - 1, banner_.has_values ? row_[2] : "1");
        }
    }

    void read_dense() {
        for (std::uint64_t column = 0; column < matrix_.columns; ++column) {
            const std::uint64_t first = banner_.mirror < 0 ? column + 1 : column;
            for (std::uint64_t row = banner_.mirror == 0 ? 0 : first; row < matrix_.rows; ++row) {
                next_entry(1);
                add(row, column, row_[0]);
            }
        }
    }

    void next_entry(std::size_t fields) {
        throw_if_interrupted();
        if (!row_.next())
            throw Error(
                "{} has fewer entries than the size of its matrix says; it may be cut short",
                matrix_.origin);
        row_.expect_fields(fields);
    }

    void add(std::uint64_t row, std::uint64_t column, std::string_view text) {
        const auto weight = parse_real(text);
        if (contains(missing_, text) || (!weight && row == column) || weight == 0.0) return;
        if (!weight)
            throw row_.error("'{}' is no finite number; correct it, or list it in 'missing'",
                             printable(text));
        if (!allows_negative_ && (*weight < 0 || banner_.mirror < 0))
            throw row_.error("this entry gives a negative weight; {}", negative_cure);
        matrix_.cells.front().add({static_cast<Index>(row), static_cast<Index>(column)}, *weight);
        if (banner_.mirror != 0 && row != column)
            matrix_.cells.front().add({static_cast<Index>(column), static_cast<Index>(row)},
                                      banner_.mirror * *weight);
    }

    MarketBanner banner_;
    RowReader row_;
    Names missing_;
    bool allows_negative_;
    LayerMatrix matrix_;
};

}  // namespace

LayerMatrix read_matrix_market(const TextFile& file, Context& context) {
    return MarketReader(file, context.params).read();
}

}  // namespace muxflow::host
