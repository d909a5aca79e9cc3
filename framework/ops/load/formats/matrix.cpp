// This loader reads adjacency and incidence matrices, from text or from the files of NumPy and
// MATLAB.
#include <cctype>
#include <set>

#include "base/dates.hpp"
#include "base/numbers.hpp"
#include "base/parallel.hpp"
#include "op/merging.hpp"
#include "op/text_input.hpp"
#include "ops/load/label_list.hpp"
#include "ops/load/layer_files.hpp"
#include "ops/load/matrix/arrays.hpp"
#include "ops/load/matrix/text.hpp"
#include "ops/load/text_loader.hpp"

namespace muxflow::host {
namespace {

std::vector<LayerMatrix> read_matrices(const std::filesystem::path& path, Context& context) {
    if (const InputFile stored = context.open(path); is_array_file(stored)) {
        context.record(path, stored);
        return read_array_file(stored, context);
    }
    std::vector<LayerMatrix> matrices;
    const std::vector<TextFile> tables = read_all_tables(context, path);
    for (const TextFile& table : tables) {
        matrices.push_back(is_matrix_market(table) ? read_matrix_market(table, context)
                                                   : read_matrix_text(table, context));
        if (tables.size() > 1) matrices.back().part = table.origin().sheet;
    }
    return matrices;
}

Result load_matrix(Context& context) {
    const std::vector<FoundFile> files = layer_files(context.params, context.input_folder);
    std::vector<LayerMatrix> matrices;
    Names layers;
    for (std::size_t file = 0; file < files.size(); ++file) {
        for (LayerMatrix& matrix : read_matrices(files[file].path, context)) {
            layers.push_back(layer_within(files, file, matrix.part));
            matrices.push_back(std::move(matrix));
        }
    }
    // Sheets may be named by dates.
    if (files.size() == 1 && context.params.text("date_order") != "ignore") {
        if (const auto order = chronological_order(layers, context.params.text("date_order"))) {
            std::vector<LayerMatrix> sorted;
            for (const Index layer : *order) sorted.push_back(std::move(matrices[layer]));
            matrices = std::move(sorted);
            std::ranges::transform(matrices, layers.begin(), [&](const LayerMatrix& matrix) {
                return layer_within(files, 0, matrix.part);
            });
        }
    }
    if (std::set(layers.begin(), layers.end()).size() < layers.size())
        throw Error("two layers would have one name; name each variable once");
    return {network_of_matrices(std::move(matrices), std::move(layers), context)};
}

bool holds_matrix(const TextFile& table) {
    return matrix_look(table) != MatrixLook::none;
}

Match recognise_matrix(const FileSample& file) {
    if (is_array_file(file.stored()) || is_matrix_market(file.text())) return Match::signature;
    return std::ranges::any_of(file.tables(), holds_matrix) ? Match::table_shape : Match::none;
}

/// Finds the marks of missing values, and whether the labels alone tell that it is an incidence
/// matrix.
void guess_from_cells(const TextFile& table, std::set<std::string>& missing,
                      bool& needs_incidence) {
    if (is_matrix_market(table)) {
        RowReader size(table, {' ', "%"});
        needs_incidence |= size.next() && size.size() > 1 && size[0] != size[1];
        return;
    }
    const MatrixLayout layout = find_matrix_layout(table, "auto");
    std::size_t rows = 0;
    for (RowReader row(table, layout.start.dialect, layout.first_row); row.next(); ++rows) {
        for (std::size_t column = 0;
             column < layout.columns && column + layout.label_columns < row.size(); ++column) {
            const std::string_view cell = row[column + layout.label_columns];
            if (!cell.empty() && std::isdigit(static_cast<unsigned char>(cell.back())) == 0 &&
                column != rows && marks_missing_value(cell))
                missing.emplace(cell);
        }
    }
    needs_incidence |=
        rows != layout.columns && (layout.header.empty() || layout.label_columns == 0 ||
                                   parse_integer(layout.header.front()));
}

std::vector<Guess> guess_matrix(std::span<const FileSample> files) {
    std::vector<Guess> guesses{guess_paths(files)};
    if (is_array_file(files.front().stored())) {
        std::ranges::move(guess_array_params(files.front().stored()), std::back_inserter(guesses));
        return guesses;
    }
    std::span<const TextFile> sheets = files.front().tables();
    const auto first_matrix = std::ranges::find_if(sheets, holds_matrix);
    const bool one_sheet = sheets.size() > 1 && first_matrix != sheets.end() &&
                           !std::ranges::all_of(sheets, holds_matrix);
    if (one_sheet)
        guesses.push_back({"sheet",
                           {first_matrix->origin().sheet},
                           "Check this: it is the first sheet that holds a matrix."});
    std::set<std::string> missing;
    bool needs_incidence = false;
    for (const FileSample& file : files) {
        for (const TextFile& table :
             is_array_file(file.stored()) ? std::span<const TextFile>() : file.tables()) {
            if (!one_sheet || table.origin().sheet == first_matrix->origin().sheet)
                guess_from_cells(table, missing, needs_incidence);
        }
    }
    if (needs_incidence)
        guesses.push_back({"incidence",
                           {true},
                           "Check this: the matrix is not square, so rows and columns are taken "
                           "for different nodes."});
    if (!missing.empty())
        guesses.push_back({"missing", list_value({missing.begin(), missing.end()}),
                           "Cells with a missing value give no edge."});
    return guesses;
}

}  // namespace

Op matrix_op() {
    std::vector<ParamSpec> params = path_or_paths_params(
        "A matrix as text, .xlsx, .npy, .npz, .mat or Matrix Market. Each sheet, slice or cell of "
        "a cell array is a layer.");
    params.insert(
        params.end(),
        {{.name = "directed",
          .type = ParamType::boolean,
          .help = "Whether a cell is an edge from its row to its column. Left out: it is unless "
                  "the matrix is symmetric up to rounding, or an incidence matrix."},
         directed_layers_param(),
         {.name = "incidence",
          .type = ParamType::boolean,
          .help = "Whether rows and columns are different nodes. Left out: they are if no label "
                  "stands on both sides."},
         {.name = "loops",
          .type = ParamType::boolean,
          .help = "Whether the diagonal gives self-loops.",
          .default_value = {true}},
         {.name = "nodes",
          .type = ParamType::input_file,
          .help = "The labels of the nodes, in the order of the rows: one a line, or rows of id "
                  "and label."},
         {.name = "variable",
          .type = ParamType::texts,
          .help = "In .mat and .npz, the arrays to read. Left out: the only square one."},
         {.name = "layer_axis",
          .type = ParamType::integer,
          .help = "In an array of three dimensions, the axis of the layers, from 0. Left out: the "
                  "one whose length differs.",
          .low = Bound{0},
          .high = Bound{2}},
         sheet_param(),
         delimiter_param(),
         missing_param(),
         date_order_param(),
         decimal_param(),
         encoding_param()});
    std::ranges::move(merging_params(), std::back_inserter(params));
    return {.name = "matrix",
            .kind = StepKind::load,
            .help = "Reads adjacency or incidence matrices, one for each layer.",
            .params = std::move(params),
            .gives_network = true,
            .check =
                [](const StepCheck& check) {
                    check_path_or_paths(check);
                    check_text_loader(check);
                },
            .run = load_matrix,
            .find_files = layer_files,
            .recognise = recognise_matrix,
            .guess = guess_matrix};
}

}  // namespace muxflow::host
