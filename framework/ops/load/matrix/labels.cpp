// A square matrix often has the same nodes on both sides, although its labels differ.
#include <cctype>
#include <set>

#include "ops/load/matrix/layer_matrix.hpp"

namespace muxflow::host {
namespace {

/// Tells whether the labels only count, as those that R and pandas make up do.
bool labels_only_count(const Names& labels) {
    const auto count_from = [&](std::string_view prefix, std::size_t first) {
        return std::ranges::all_of(labels, [&](const std::string& label) {
            return label == fmt::format("{}{}", prefix, first++);
        });
    };
    return count_from("", 0) || count_from("", 1) || count_from("V", 1) || count_from("X", 1);
}

/// R's make.names does this to the labels of columns, and not to those of rows.
std::string as_r_name(std::string label) {
    const auto is_letter = [](unsigned char c) { return std::isalpha(c) != 0 || c >= 0x80; };
    if (!is_letter(label.front()) && label.front() != '.') label.insert(0, "X");
    std::ranges::replace_if(
        label, [&](unsigned char c) { return !is_letter(c) && std::isdigit(c) == 0 && c != '_'; },
        '.');
    return label;
}

std::string letters_and_digits(std::string label) {
    std::erase_if(label, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
    return lowercase(label);
}

/// Succeeds only if each column then has a row of its own.
bool match_rewritten_labels(LayerMatrix& matrix, std::string (*rewrite)(std::string)) {
    Names rewritten;
    for (const std::string& label : matrix.row_labels) rewritten.push_back(rewrite(label));
    if (std::set(rewritten.begin(), rewritten.end()).size() < rewritten.size()) return false;
    const LabelIndex row_of(rewritten);
    Names matched;
    for (const std::string& label : matrix.column_labels) {
        const Index row = row_of.find(rewrite(label));
        if (row == no_index) return false;
        matched.push_back(matrix.row_labels[row]);
    }
    matrix.column_labels = std::move(matched);
    return true;
}

}  // namespace

void align_labels(LayerMatrix& matrix, Context& context) {
    const auto* incidence = context.params.find<bool>("incidence");
    if (matrix.rows != matrix.columns || (incidence != nullptr && *incidence)) return;
    Names& rows = matrix.row_labels;
    Names& columns = matrix.column_labels;
    if (rows.empty()) rows = columns;
    if (columns.empty()) columns = rows;
    if (match_rewritten_labels(matrix, [](std::string label) { return label; })) return;
    if (match_rewritten_labels(matrix, as_r_name)) {
        context.note(fmt::format("{}: the columns have the labels of the rows as R rewrites them",
                                 matrix.origin));
    } else if (match_rewritten_labels(matrix, letters_and_digits)) {
        context.note(
            fmt::format("{}: rows and columns were matched without regard to case and punctuation",
                        matrix.origin));
    } else if (labels_only_count(columns)) {
        context.note(
            fmt::format("{}: the header only counts, so the columns got the labels of the rows",
                        matrix.origin));
        columns = rows;
    } else if (labels_only_count(rows)) {
        context.note(
            fmt::format("{}: the rows are only counted, so they got the labels of the columns; if "
                        "they are other nodes, set incidence = true",
                        matrix.origin));
        rows = columns;
    }
}

}  // namespace muxflow::host
