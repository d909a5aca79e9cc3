// Converts values and tables to and from plain Python objects. The package makes DataFrames of
// them.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include "op/op.hpp"

namespace muxflow::host::python {

namespace nb = nanobind;

template <class T>
using Array = nb::ndarray<nb::numpy, const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// Returns a read-only view that keeps a copy of `owner` alive.
template <class Cells, class Owner>
auto view_of(const Cells& cells, const Owner& owner) {
    const nb::capsule keeper(new Owner(owner),
                             [](void* copy) noexcept { delete static_cast<Owner*>(copy); });
    return Array<std::remove_cvref_t<decltype(cells[0])>>(cells.data(), {cells.size()}, keeper);
}

/// Bytes that are not UTF-8, as in some paths, are replaced.
nb::str text_to_python(std::string_view text);
nb::list texts_to_python(const Names& texts);

/// Converts bool, int, float and str, and lists and dicts of them.
Value::Map fields_from_python(const nb::dict& fields);
nb::dict settings_to_python(const Value::Map& settings);

/// A table is a list of (name, role, cells). Cells are an array of float64 or int64, or a list of
/// str or None.
nb::list table_to_python(const Table& table);
SharedTable table_from_python(const nb::list& columns);

}  // namespace muxflow::host::python
