#include "ops/load/matrix/arrays.hpp"

#include <cmath>

#include <fmt/ranges.h>

#include "base/numbers.hpp"
#include "io/arrays/matlab.hpp"
#include "io/arrays/numpy.hpp"
#include "io/decompress.hpp"
#include "op/merging.hpp"
#include "ops/load/text_loader.hpp"

namespace muxflow::host {
namespace {

std::vector<NumericArray> arrays_in(const InputFile& file, const Names& wanted) {
    if (is_matlab_file(file.bytes.view())) return read_matlab(file, wanted);
    if (!is_npy(file.bytes.view())) return read_npz(file, wanted);
    if (!wanted.empty())
        throw Error("{} holds one array, which has no name; leave out 'variable'", file.name);
    return {read_npy(file)};
}

std::string array_description(const NumericArray& array) {
    return fmt::format("{}{}({})", printable(array.name), array.name.empty() ? "" : " ",
                       fmt::join(array.shape, " × "));
}

/// Returns the axis whose length differs from that of the two others.
std::optional<std::size_t> odd_axis(const NumericArray& array) {
    if (array.shape.size() == 2 || array.is_list) return 2;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::uint64_t side = array.shape[(axis + 1) % 3];
        if (side == array.shape[(axis + 2) % 3] && side != array.shape[axis]) return axis;
    }
    return std::nullopt;
}

/// Returns 0 unless the array's matrices are square and more than a single number.
std::uint64_t square_side(const NumericArray& array) {
    const std::size_t axis = odd_axis(array).value_or(2);
    const std::uint64_t side = array.shape[axis == 0 ? 1 : 0];
    return side > 1 && side == array.shape[axis == 2 ? 1 : 2] ? side : 0;
}

/// Leaves the square arrays, if there are any.
std::vector<NumericArray> likely_arrays(const InputFile& file) {
    std::vector<NumericArray> arrays = arrays_in(file, {});
    if (arrays.empty())
        throw Error("{} holds no matrix of real numbers; check that it is the right file",
                    file.name);
    const auto is_oblong = [](const NumericArray& array) { return square_side(array) == 0; };
    if (!std::ranges::all_of(arrays, is_oblong)) std::erase_if(arrays, is_oblong);
    return arrays;
}

std::string list_of_arrays(const std::vector<NumericArray>& arrays) {
    Names descriptions;
    for (const NumericArray& array : arrays) descriptions.push_back(array_description(array));
    return list_of(descriptions, "and");
}

std::size_t layer_axis_of(const NumericArray& array, const std::string& origin,
                          const Params& params) {
    const auto* given = params.find<std::int64_t>("layer_axis");
    if (given != nullptr && array.shape.size() == 3 && !array.is_list)
        return static_cast<std::size_t>(*given);
    if (const auto axis = odd_axis(array)) return *axis;
    throw Error(
        "{}: the shape {} does not tell which axis holds the layers; set layer_axis to 0, 1 or 2",
        origin, array_description(array));
}

std::string place_of(const ArrayEntry& entry, const NumericArray& array, const LayerMatrix& model) {
    std::vector<std::uint64_t> numbers{entry.row, entry.column, entry.slice};
    numbers.resize(array.shape.size());
    for (std::uint64_t& number : numbers) number += model.first_number;
    return fmt::format("{}: the cell ({})", model.origin, fmt::join(numbers, ", "));
}

std::vector<LayerMatrix> slices_of(const NumericArray& array, const LayerMatrix& model,
                                   Context& context) {
    const std::size_t axis = layer_axis_of(array, model.origin, context.params);
    const std::size_t row_axis = axis == 0 ? 1 : 0;
    const std::size_t column_axis = axis == 2 ? 1 : 2;
    const std::uint64_t count = array.shape.size() == 3 ? array.shape[axis] : 1;
    if (contains(array.shape, 0U))
        throw Error("{} is empty {}; check that it is the right array", model.origin,
                    array_description(array));
    if (count > 1'000'000)
        throw Error("{} would make over a million layers; check 'layer_axis'", model.origin);
    check_replica_limit(std::max(array.shape[row_axis], array.shape[column_axis]), count);
    std::vector<LayerMatrix> slices(count, model);
    for (std::size_t k = 0; k < count; ++k) {
        slices[k].rows = array.shape[row_axis];
        slices[k].columns = array.shape[column_axis];
        if (array.shape.size() == 3)
            slices[k].part +=
                fmt::format("{}{}", model.part.empty() ? "" : "/", k + model.first_number);
    }
    const bool skips_nan = std::ranges::any_of(missing_marks(context.params), marks_missing_value);
    const bool takes_negative = allows_negative(context.params);
    std::size_t missing = 0;
    for (const ArrayEntry& entry : array.entries) {
        const std::array<std::uint64_t, 3> at{entry.row, entry.column, entry.slice};

        if (std::isfinite(entry.value)) {
            if (entry.value < 0 && !takes_negative)
                throw Error("{} is negative; {}", place_of(entry, array, model), negative_cure);
            slices[at.at(axis)].cells.front().add(
                {static_cast<Index>(at.at(row_axis)), static_cast<Index>(at.at(column_axis))},
                entry.value);
        } else if (skips_nan && std::isnan(entry.value)) {
            ++missing;
        } else if (at.at(row_axis) != at.at(column_axis) || square_side(array) == 0) {
            throw Error("{} is {}; correct it, or to take NaN for no edge set missing = [\"NaN\"]",
                        place_of(entry, array, model), entry.value);
        }
    }
    if (missing > 0)
        context.note(fmt::format("{}: skipped {} with a missing value", model.origin,
                                 counted(missing, "cell")));
    return slices;
}

}  // namespace

bool is_array_file(const InputFile& stored) {
    const std::string start = unpacked_start(stored, 128);
    return is_npy(start) || is_matlab_file(start) || is_npz(stored);
}

std::vector<LayerMatrix> read_array_file(const InputFile& stored, Context& context) {
    const InputFile file = unpacked(stored);
    const Value* wanted = context.params.find("variable");
    std::vector<NumericArray> arrays =
        wanted != nullptr ? arrays_in(file, texts_of(*wanted)) : likely_arrays(file);
    if (wanted == nullptr && arrays.size() > 1)
        throw Error("{} holds {}; name one, or one for each layer, in 'variable'", file.name,
                    list_of_arrays(arrays));
    std::vector<LayerMatrix> matrices;
    for (NumericArray& array : arrays) {
        const LayerMatrix model{
            .origin = array.name.empty() ? file.name
                                         : fmt::format("{} ({})", file.name, printable(array.name)),
            .part = arrays.size() > 1 ? array.name : "",
            .first_number = is_matlab_file(file.bytes.view()) ? 1 : 0,
            .cells = {{}}};
        std::ranges::move(slices_of(array, model, context), std::back_inserter(matrices));
        array = {};
    }
    return matrices;
}

std::vector<Guess> guess_array_params(const InputFile& stored) {
    const InputFile file = unpacked(stored);
    const std::vector<NumericArray> arrays = likely_arrays(file);
    const NumericArray& largest =
        *std::ranges::max_element(arrays, {}, [](const NumericArray& array) {
            return std::pair(square_side(array), array.entries.size());
        });
    std::vector<Guess> guesses;
    Names alike;
    for (const NumericArray& array : arrays) {
        if (array.shape == largest.shape) alike.push_back(array.name);
    }
    if (arrays.size() > 1)
        guesses.push_back(
            {"variable", list_value(alike),
             fmt::format("Check this: the file holds {}.\nEach one named here gives layers.",
                         list_of_arrays(arrays))});
    if (!odd_axis(largest))
        guesses.push_back(
            {"layer_axis",
             {std::int64_t{is_matlab_file(file.bytes.view()) ? 2 : 0}},
             fmt::format(
                 "Check this: the shape {} does not tell which axis holds the layers, 0, 1 or 2.",
                 array_description(largest))});
    if (square_side(largest) == 0)
        guesses.push_back({"incidence",
                           {true},
                           "Check this: the matrix is not square, so rows and columns are taken "
                           "for different nodes."});
    const auto is_missing = [&](const ArrayEntry& entry) {
        return std::isnan(entry.value) && (largest.shape.size() == 3 || entry.row != entry.column);
    };
    if (std::ranges::any_of(largest.entries, is_missing))
        guesses.push_back(
            {"missing", list_value({"NaN"}), "Some cells are NaN, and give no edge."});
    return guesses;
}

}  // namespace muxflow::host
