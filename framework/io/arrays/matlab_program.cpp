// read-matlab INPUT OUTPUT [VARIABLE]... writes the arrays of a .mat file in the form that
// matlab.cpp reads.
#include <cstdio>
#include <fstream>
#include <limits>
#include <matio.h>
#include <memory>
#include <optional>

#include "base/binary.hpp"
#include "base/items.hpp"
#include "io/arrays/array.hpp"

namespace muxflow::host {
namespace {

/// Calls use(values) with a pointer of the stored type. Returns false if that is no number.
template <class Use>
bool with_matlab_values(const void* data, matio_types type, Use use) {
    const auto as = [&](auto example) {
        use(static_cast<const decltype(example)*>(data));
        return true;
    };
    switch (type) {
        case MAT_T_DOUBLE: return as(double{});
        case MAT_T_SINGLE: return as(float{});
        case MAT_T_INT8: return as(std::int8_t{});
        case MAT_T_UINT8: return as(std::uint8_t{});
        case MAT_T_INT16: return as(std::int16_t{});
        case MAT_T_UINT16: return as(std::uint16_t{});
        case MAT_T_INT32: return as(std::int32_t{});
        case MAT_T_UINT32: return as(std::uint32_t{});
        case MAT_T_INT64: return as(std::int64_t{});
        case MAT_T_UINT64: return as(std::uint64_t{});
        default: return false;
    }
}

std::uint64_t element_count(const matvar_t& variable) {
    std::uint64_t count = 1;
    for (int axis = 0; axis < variable.rank; ++axis) count *= variable.dims[axis];
    return count;
}

void require_sound(bool sound) {
    if (!sound) throw Error("it is damaged or cut short");
}

bool add_sparse_entries(const matvar_t& variable, std::uint64_t slice, NumericArray& array) {
    const auto& sparse = *static_cast<const mat_sparse_t*>(variable.data);
    require_sound(sparse.njc == variable.dims[1] + 1);
    return with_matlab_values(sparse.data, variable.data_type, [&](const auto* values) {
        for (std::uint32_t column = 0; column < variable.dims[1]; ++column) {
            for (std::uint32_t k = sparse.jc[column]; k < sparse.jc[column + 1]; ++k) {
                require_sound(k < sparse.nir && k < sparse.ndata &&
                              sparse.ir[k] < variable.dims[0]);
                if (values[k] != 0)
                    array.entries.push_back(
                        {sparse.ir[k], column, slice, static_cast<double>(values[k])});
            }
        }
    });
}

/// Returns false if the variable is no real array.
bool add_matlab_entries(const matvar_t& variable, std::uint64_t first_slice, NumericArray& array) {
    if (variable.isComplex != 0 || variable.class_type < MAT_C_SPARSE ||
        variable.class_type > MAT_C_UINT64 || element_count(variable) == 0)
        return false;
    require_sound(variable.data != nullptr && std::max(variable.dims[0], variable.dims[1]) <
                                                  std::numeric_limits<std::uint32_t>::max());
    if (variable.class_type == MAT_C_SPARSE)
        return add_sparse_entries(variable, first_slice, array);
    const std::uint64_t rows = variable.dims[0];
    const std::uint64_t columns = variable.dims[1];
    return with_matlab_values(variable.data, variable.data_type, [&](const auto* values) {
        require_sound(element_count(variable) <= variable.nbytes / sizeof *values);
        for (std::uint64_t k = 0, count = element_count(variable); k < count; ++k) {
            if (values[k] != 0)
                array.entries.push_back({static_cast<std::uint32_t>(k % rows),
                                         static_cast<std::uint32_t>(k / rows % columns),
                                         first_slice + k / rows / columns,
                                         static_cast<double>(values[k])});
        }
    });
}

std::optional<NumericArray> array_of_variable(matvar_t& variable, const std::string& name) {
    if (variable.rank < 2 || variable.rank > 3) return std::nullopt;
    NumericArray array{name, {variable.dims, variable.dims + variable.rank}};
    if (variable.class_type != MAT_C_CELL)
        return add_matlab_entries(variable, 0, array) ? std::optional(std::move(array))
                                                      : std::nullopt;
    array.is_list = true;
    const std::uint64_t cells = element_count(variable);
    for (std::uint64_t k = 0; k < cells; ++k) {
        const matvar_t* cell = Mat_VarGetCell(&variable, static_cast<int>(k));
        if (cell == nullptr || cell->rank != 2) return std::nullopt;
        const std::vector<std::uint64_t> shape{cell->dims[0], cell->dims[1], cells};
        if ((k > 0 && shape != array.shape) || !add_matlab_entries(*cell, k, array))
            return std::nullopt;
        array.shape = shape;
    }
    return cells > 0 ? std::optional(std::move(array)) : std::nullopt;
}

struct MatlabContents {
    Names wanted;
    Names names{};
    BinaryWriter arrays{};

    void add(matvar_t& variable, const std::string& name, int depth = 0) {
        constexpr int deepest_struct = 8;
        if (variable.class_type == MAT_C_STRUCT && element_count(variable) == 1 &&
            depth < deepest_struct) {
            for (unsigned k = 0; k < Mat_VarGetNumberOfFields(&variable); ++k) {
                if (matvar_t* field = Mat_VarGetStructFieldByIndex(&variable, k, 0))
                    add(*field, name + "." + Mat_VarGetStructFieldnames(&variable)[k], depth + 1);
            }
            return;
        }
        names.push_back(name);
        if (const auto array = wanted.empty() || contains(wanted, name)
                                   ? array_of_variable(variable, name)
                                   : std::nullopt)
            arrays.put(name, array->shape, array->is_list,
                       std::string_view(reinterpret_cast<const char*>(array->entries.data()),
                                        array->entries.size() * sizeof(ArrayEntry)));
    }
};

void convert_matlab_file(const Names& words) {
    // matio reports damage in its log, and goes on with what it has.
    Mat_LogInitFunc("", [](int level, char* message) {
        if (level > MATIO_LOG_LEVEL_CRITICAL) return;
        std::fputs(message, stderr);
        std::_Exit(1);
    });
    const std::unique_ptr<mat_t, int (*)(mat_t*)> file(
        Mat_Open(words.at(0).c_str(), MAT_ACC_RDONLY), Mat_Close);
    require_sound(file != nullptr);
    MatlabContents contents{{words.begin() + 2, words.end()}};
    while (const std::unique_ptr<matvar_t, void (*)(matvar_t*)> variable{
        Mat_VarReadNext(file.get()), Mat_VarFree})
        contents.add(*variable, variable->name != nullptr ? variable->name : "");
    std::ofstream out(words.at(1), std::ios::binary);
    if (!(out << BinaryWriter().put(contents.names).take() << contents.arrays.take() << std::flush))
        throw Error("memory ran out");
}

}  // namespace
}  // namespace muxflow::host

int main(int argc, char** argv) try {
    muxflow::host::convert_matlab_file({argv + 1, argv + argc});
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
