#include "ops/load/matrix/text.hpp"

#include <set>

#include "base/numbers.hpp"
#include "io/text/chunks.hpp"
#include "io/text/decimals.hpp"
#include "io/text/formula_guard.hpp"
#include "op/merging.hpp"
#include "op/text_input.hpp"
#include "ops/load/ids.hpp"
#include "ops/load/text_loader.hpp"

namespace muxflow::host {
namespace {

/// Rows are counted from the chunk's start.
struct MatrixChunk {
    EdgeBatch cells;
    std::vector<Names> labels;
    std::vector<std::size_t> starts;
    DecimalMarks marks;
    std::size_t missing = 0;

    struct OddCell {
        Index row;
        Index column;
        std::string text;
    };
    /// These cells hold no number. That is fine on the diagonal, which only the labels can tell.
    std::vector<OddCell> odd_cells;
};

class MatrixRowParser {
public:
    MatrixRowParser(const MatrixLayout& layout, const Params& params)
        : layout_(layout),
          missing_(missing_marks(params)),

          allows_negative_(allows_negative(params)) {
        // A row of empty cells passes for a blank line, so that without labels the rows would
        // shift.
        if (layout.label_columns > 0) missing_.emplace_back();
    }

    void parse(const RowReader& row, MatrixChunk& chunk) const {
        const std::size_t first = layout_.label_columns;
        row.expect_fields(first + layout_.columns);
        const auto number = static_cast<Index>(chunk.starts.size());
        chunk.starts.push_back(row.row_start());
        chunk.labels.emplace_back(row.fields().begin(),
                                  row.fields().begin() + static_cast<std::ptrdiff_t>(first));
        int odd = 0;
        for (Index column = 0; column < layout_.columns; ++column) {
            const std::string_view text = row[first + column];
            if (text == "0") continue;
            if (contains(missing_, text)) {
                chunk.missing += text.empty() ? 0 : 1;
            } else if (const auto weight = weight_in(row, text, chunk.marks)) {
                if (*weight != 0) chunk.cells.add({number, column}, *weight);
            } else if (++odd <= 2) {
                chunk.odd_cells.push_back({number, column, std::string(text)});
            }
        }
    }

private:
    std::optional<double> weight_in(const RowReader& row, std::string_view text,
                                    DecimalMarks& marks) const {
        const auto weight = marks.parse(text, row.row_start());
        if (weight && *weight < 0 && !allows_negative_)
            throw row.error("the weight {} is negative; {}", text, negative_cure);
        return weight ? weight : parse_truth(text);
    }

    const MatrixLayout& layout_;
    Names missing_;

    bool allows_negative_;
};

Names cleaned_labels(Names labels) {
    for (std::string& label : labels) label = std::string(without_formula_guard(label));
    unify_numbers(labels);
    return labels;
}

/// Returns the position of the first label that is empty or has come before.
std::optional<std::size_t> first_unusable(const Names& labels) {
    LabelCollector seen;
    for (std::size_t k = 0; k < labels.size(); ++k) {
        if (labels[k].empty() || seen.add(labels[k]) != k) return k;
    }
    return std::nullopt;
}

/// Of several columns of labels, the one that the header repeats places the cells, and one with
/// names names the nodes.
void choose_row_labels(const std::vector<Names>& candidates, LayerMatrix& matrix) {
    const LabelIndex header(matrix.column_labels);
    const auto matches = [&](const Names& labels) {
        return std::ranges::count_if(
            labels, [&](const std::string& label) { return header.find(label) != no_index; });
    };
    const Names& ids = *std::ranges::max_element(candidates, {}, [&](const Names& labels) {
        return std::pair(!first_unusable(labels), matches(labels));
    });
    const auto are_numbers = [](const Names& labels) {
        return std::ranges::all_of(
            labels, [](const std::string& label) { return parse_real(label).has_value(); });
    };
    const auto names = std::ranges::find_if(candidates, [&](const Names& labels) {
        return !first_unusable(labels) && !are_numbers(labels);
    });
    matrix.row_labels = ids;
    if (!are_numbers(ids) || first_unusable(ids) || names == candidates.end()) return;
    const LabelIndex row_of(ids);
    for (std::string& label : matrix.column_labels) {
        if (const Index row = row_of.find(label); row != no_index) label = (*names)[row];
    }
    matrix.row_labels = *names;
}

void check_labels(const LayerMatrix& matrix, const TextFile& file, std::size_t header,
                  const std::vector<std::size_t>& rows) {
    for (const bool of_rows : {false, true}) {
        const Names& labels = of_rows ? matrix.row_labels : matrix.column_labels;
        const auto bad = first_unusable(labels);
        if (!bad) continue;
        const std::size_t offset = of_rows ? rows[*bad] : header;
        const char* side = of_rows ? "row" : "column";
        if (labels[*bad].empty())
            throw TextError(file, offset, "{} {} has no label; fill it in", side, *bad + 1);
        throw TextError(file, offset,
                        "a second {} has the label '{}'; rename one, or if each row is an edge, "
                        "load the file with op = \"edgelist\"",
                        side, printable(labels[*bad]));
    }
}

void check_odd_cells(const MatrixChunk& chunk, const LayerMatrix& matrix, const TextFile& file) {
    const bool labelled = !matrix.row_labels.empty() && !matrix.column_labels.empty();
    for (const auto& [row, column, text] : chunk.odd_cells) {
        if (labelled ? matrix.row_labels[row] == matrix.column_labels[column]
                     : row == column && matrix.rows == matrix.columns)
            continue;
        throw TextError(file, chunk.starts[row],
                        "cell {} holds '{}', which is no finite number; correct it, or to take "
                        "such cells for no edge set missing = [{}]",
                        column + 1, printable(text), to_toml({printable(text)}));
    }
}

/// Moves the cells to the matrix, and returns the rest of the chunks as one.
MatrixChunk join_matrix_chunks(std::vector<MatrixChunk> chunks, LayerMatrix& matrix) {
    MatrixChunk all;
    for (MatrixChunk& chunk : chunks) {
        const auto above = static_cast<Index>(all.starts.size());
        for (ListedEdge& cell : chunk.cells.edges()) cell.source += above;
        for (MatrixChunk::OddCell& cell : chunk.odd_cells)
            all.odd_cells.push_back({cell.row + above, cell.column, std::move(cell.text)});
        matrix.cells.push_back(std::move(chunk.cells));
        std::ranges::move(chunk.labels, std::back_inserter(all.labels));
        all.starts.insert(all.starts.end(), chunk.starts.begin(), chunk.starts.end());
        all.marks.include(chunk.marks);
        all.missing += chunk.missing;
    }
    matrix.rows = all.starts.size();
    return all;
}

}  // namespace

LayerMatrix read_matrix_text(const TextFile& file, Context& context) {
    const MatrixLayout layout = find_matrix_layout(file, context.params.text("delimiter"));
    for (const std::string& note : layout.start.notes) context.note(note);
    const RowRange rows{file, layout.start.dialect, layout.first_row, file.text().size()};
    const std::vector<std::size_t> borders = chunk_borders(rows);
    const MatrixRowParser parser(layout, context.params);
    std::vector<MatrixChunk> chunks(borders.size() - 1);
    read_chunks(rows, borders, [&](std::size_t chunk, RowReader& row, std::size_t limit) {
        chunks[chunk] = {};
        while (row.next(limit)) parser.parse(row, chunks[chunk]);
        file.bytes().release(borders[chunk], limit);
    });

    LayerMatrix matrix{.origin = file.name(),
                       .columns = layout.columns,
                       .column_labels = cleaned_labels(layout.header)};
    const MatrixChunk all = join_matrix_chunks(std::move(chunks), matrix);
    if (matrix.rows == 0 || matrix.columns == 0)
        throw Error("{} has no rows of numbers; check that it is the right file, and 'delimiter'",
                    file.name());
    std::vector<Names> candidates(layout.label_columns);
    for (std::size_t column = 0; column < candidates.size(); ++column) {
        for (const Names& row : all.labels) candidates[column].push_back(row[column]);
        candidates[column] = cleaned_labels(std::move(candidates[column]));
    }
    check_labels(matrix, file, layout.start.offset, all.starts);
    if (!candidates.empty()) choose_row_labels(candidates, matrix);
    check_labels(matrix, file, layout.start.offset, all.starts);
    align_labels(matrix, context);
    check_odd_cells(all, matrix, file);
    all.marks.check(file, layout.start.dialect, context.params.text("decimal"));
    if (all.missing > 0)
        context.note(fmt::format("{}: skipped {} with a missing value", file.name(),
                                 counted(all.missing, "cell")));
    return matrix;
}

}  // namespace muxflow::host
