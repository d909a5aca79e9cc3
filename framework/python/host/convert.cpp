#include "python/host/convert.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>

#include "data/table/matching.hpp"

namespace muxflow::host::python {
namespace {

constexpr std::array<std::string_view, 3> role_names{"value", "key", "group"};

template <class Number>
nb::object cells_to_python(const std::vector<Number>& numbers) {
    return nb::ndarray<nb::numpy, const Number>(numbers.data(), {numbers.size()})
        .cast(nb::rv_policy::copy);
}

nb::object cells_to_python(const LabelCells& cells) {
    std::vector<nb::object> texts(cells.labels->size());
    nb::list list;
    for (const Index code : cells.codes) {
        if (code != no_index && !texts[code]) texts[code] = text_to_python((*cells.labels)[code]);
        list.append(code == no_index ? nb::none() : texts[code]);
    }
    return list;
}

template <class Number>
std::vector<Number> numbers_from(const Array<Number>& array) {
    return {array.data(), array.data() + array.size()};
}

decltype(Column::cells) cells_from_python(nb::handle cells) {
    if (!nb::isinstance<nb::list>(cells)) {
        if (Array<double> reals; nb::try_cast(cells, reals, false)) return numbers_from(reals);
        return numbers_from(nb::cast<Array<std::int64_t>>(cells));
    }
    LabelCollector labels;
    std::vector<Index> codes;
    for (const nb::handle cell : cells)
        codes.push_back(cell.is_none() ? no_index : labels.add(nb::cast<std::string_view>(cell)));
    return LabelCells{make_labels(labels.names()), std::move(codes)};
}

Value value_from_python(nb::handle object) {
    if (nb::isinstance<nb::bool_>(object)) return {nb::cast<bool>(object)};
    if (std::int64_t integer = 0; nb::try_cast(object, integer, false)) return {integer};
    if (nb::isinstance<nb::str>(object)) return {nb::cast<std::string>(object)};
    if (nb::isinstance<nb::dict>(object)) return {fields_from_python(nb::borrow<nb::dict>(object))};
    if (!nb::isinstance<nb::list>(object)) return {nb::cast<double>(object)};
    Value::List items;
    for (const nb::handle item : object) items.push_back(value_from_python(item));
    return {std::move(items)};
}

}  // namespace

nb::str text_to_python(std::string_view text) {
    PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
    if (decoded == nullptr) throw nb::python_error();
    return nb::steal<nb::str>(decoded);
}

nb::list texts_to_python(const Names& texts) {
    nb::list list;
    for (const std::string& text : texts) list.append(text_to_python(text));
    return list;
}

Value::Map fields_from_python(const nb::dict& fields) {
    Value::Map map;
    for (const auto& [name, value] : fields)
        map.push_back({nb::cast<std::string>(name), value_from_python(value)});
    return map;
}

nb::dict settings_to_python(const Value::Map& settings) {
    nb::dict dict;
    for (const Field& setting : settings) {
        const Value& value = setting.value;
        nb::object cell = text_to_python(to_plain_text(value));
        if (const auto* flag = value.as<bool>()) cell = nb::bool_(*flag);
        if (const auto* integer = value.as<std::int64_t>()) cell = nb::int_(*integer);
        if (value.as<double>() != nullptr && value.is_number())
            cell = nb::float_(*value.as<double>());
        dict[text_to_python(setting.name)] = cell;
    }
    return dict;
}

nb::list table_to_python(const Table& table) {
    nb::list columns;
    for (const Column& column : table.columns)
        columns.append(nb::make_tuple(
            column.name, role_names.at(static_cast<std::size_t>(column.role)),
            std::visit([](const auto& cells) { return cells_to_python(cells); }, column.cells)));
    return columns;
}

SharedTable table_from_python(const nb::list& columns) {
    Table table;
    for (const nb::handle column : columns) {
        const auto name = nb::cast<std::string>(column[0]);
        const auto given = nb::cast<std::string>(column[1]);
        ColumnRole role = given == "group" ? ColumnRole::group : ColumnRole::value;
        if (given == "key" || is_key_name(name)) role = ColumnRole::key;
        table.columns.push_back({name, role, cells_from_python(column[2])});
        table.rows = table.columns.back().size();
    }
    return std::make_shared<const Table>(std::move(table));
}

}  // namespace muxflow::host::python
