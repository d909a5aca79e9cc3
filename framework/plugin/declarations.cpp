#include "plugin/declarations.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <set>

#include "plugin/plugin_call.hpp"
#include "plugin/services.hpp"
#include "support/numbers.hpp"

namespace muxflow::host {
namespace {

Error too_new(std::string_view what) {
    return Error(
        "it is too new for this muxflow ({}); upgrade muxflow, or build the plugin with this "
        "version's SDK",
        what);
}

Error unsound(std::string_view what) {
    return Error("its declarations are wrong: {}; tell its author", what);
}

/// The sizes in the first release. Structs may grow, and these must not.
constexpr std::size_t first_size(const muxflow_plugin* /*type*/) {
    return 56;
}
constexpr std::size_t first_size(const muxflow_op* /*type*/) {
    return 64;
}
constexpr std::size_t first_size(const muxflow_param_spec* /*type*/) {
    return 64;
}
constexpr std::size_t first_size(const muxflow_table_spec* /*type*/) {
    return 48;
}
constexpr std::size_t first_size(const muxflow_column_spec* /*type*/) {
    return 32;
}

/// Copies an array of older or newer structs. Fields that the plugin does not know stay 0.
template <class Spec>
std::vector<Spec> read_array(const Spec* first, std::uint32_t count) {
    std::vector<Spec> specs(count);
    if (count == 0) return specs;
    if (first == nullptr || first->size < first_size(first))
        throw unsound("a list is missing, or a struct's size is not set");
    for (std::size_t i = 0; i < count; ++i)
        std::memcpy(&specs[i], reinterpret_cast<const std::byte*>(first) + i * first->size,
                    std::min<std::size_t>(first->size, sizeof(Spec)));
    return specs;
}

/// `highest` is the highest flag that this host knows.
void check_flags(std::uint32_t flags, std::uint32_t highest, std::string_view owner) {
    if ((flags & 0xffff) >= 2 * highest)
        throw too_new(fmt::format("'{}' has an unknown flag", owner));
}

std::string read_text(const char* text) {
    return text != nullptr ? text : "";
}

Names read_texts(const char* const* texts, std::uint32_t count) {
    if (count > 0 && texts == nullptr) throw unsound("a list of texts is missing");
    Names names(count);
    std::transform(texts, texts + count, names.begin(), read_text);
    return names;
}

std::string read_name(const char* text) {
    std::string name = read_text(text);
    if (!is_declarable_name(name)) {
        throw unsound(
            fmt::format("the name '{}' must begin with a letter and consist of a-z, 0-9 and _",
                        printable(name)));
    }
    return name;
}

void check_distinct(const Names& names, std::string_view owner) {
    std::set<std::string_view> seen;
    for (const std::string& name : names) {
        if (!seen.insert(name).second)
            throw unsound(fmt::format("the name '{}' is taken twice in '{}'", name, owner));
    }
}

/// `codes` lists the meanings of the ABI's values 1, 2, ...
template <class Enum, std::size_t Count>
Enum read_enum(std::uint32_t code, const std::array<Enum, Count>& codes, std::string_view owner) {
    if (code == 0) throw unsound(fmt::format("'{}' has no type", owner));
    if (code > Count) throw too_new(fmt::format("'{}' has an unknown type", owner));
    return codes.at(code - 1);
}

Value read_preset(const ParamSpec& spec, const std::string& text) {
    Value value{text};
    if (spec.type == ParamType::boolean && (text == "true" || text == "false"))
        value.data = text == "true";
    if (spec.type == ParamType::integer || spec.type == ParamType::real ||
        spec.type == ParamType::reals) {
        if (const auto real = parse_real(text)) value.data = *real;
        if (const auto integer = parse_integer(text)) value.data = *integer;
    }
    Faults faults;
    if (const auto checked = check_value(spec, value, faults)) return *checked;
    throw unsound("by default " + faults.front().message);
}

ParamSpec read_param(const muxflow_param_spec& raw) {
    constexpr std::array types{ParamType::boolean, ParamType::integer, ParamType::real,
                               ParamType::text,    ParamType::reals,   ParamType::nodes,
                               ParamType::layers,  ParamType::table};
    const auto flagged = [&](std::uint32_t flags) { return (raw.flags & flags) != 0; };
    ParamSpec spec{.name = read_name(raw.name),
                   .help = read_text(raw.help),
                   .required = flagged(MUXFLOW_PARAM_REQUIRED),
                   .choices = read_texts(raw.choices, raw.choice_count)};
    spec.type = read_enum(raw.type, types, spec.name);
    check_flags(raw.flags, MUXFLOW_PARAM_BELOW, spec.name);
    if (flagged(MUXFLOW_PARAM_AT_LEAST | MUXFLOW_PARAM_ABOVE))
        spec.low = {raw.low, flagged(MUXFLOW_PARAM_AT_LEAST)};
    if (flagged(MUXFLOW_PARAM_AT_MOST | MUXFLOW_PARAM_BELOW))
        spec.high = {raw.high, flagged(MUXFLOW_PARAM_AT_MOST)};
    if (raw.default_value != nullptr) spec.preset = read_preset(spec, raw.default_value);
    return spec;
}

ColumnSpec read_column(const muxflow_column_spec& raw) {
    constexpr std::array types{CellType::real, CellType::integer, CellType::text, CellType::node,
                               CellType::layer};
    ColumnSpec spec{.name = read_name(raw.name), .help = read_text(raw.help)};
    spec.type = read_enum(raw.type, types, spec.name);
    check_flags(raw.flags, MUXFLOW_COLUMN_GROUP, spec.name);
    spec.nominal = (raw.flags & MUXFLOW_COLUMN_GROUP) != 0;
    if (const std::uint32_t hint = raw.flags & MUXFLOW_HINT_BITS; hint <= MUXFLOW_HINT_HEIGHT)
        spec.hint = static_cast<Hint>(hint / MUXFLOW_HINT_DETAIL);
    if (spec.nominal) spec.role = ColumnRole::group;
    if ((raw.flags & MUXFLOW_COLUMN_KEY) != 0) spec.role = ColumnRole::key;
    return spec;
}

TableSpec read_table(const muxflow_table_spec& raw, const std::vector<ParamSpec>& params) {
    constexpr std::array kinds{RowKind::one,      RowKind::nodes,       RowKind::layers,
                               RowKind::replicas, RowKind::layer_pairs, RowKind::custom};
    TableSpec spec{.name = read_name(raw.name), .help = read_text(raw.help)};
    spec.rows = read_enum(raw.rows, kinds, spec.name);
    spec.columns = key_columns(spec.rows);
    if (raw.column_count == 0)
        throw unsound(fmt::format("the table '{}' has no columns", spec.name));
    for (const muxflow_column_spec& column : read_array(raw.columns, raw.column_count))
        spec.columns.push_back(read_column(column));
    check_distinct(names_of(spec.columns), spec.name);
    if (raw.only_if != nullptr) {
        const ParamSpec* param = find_named(params, raw.only_if);
        if (param == nullptr || param->type != ParamType::boolean)
            throw unsound(
                fmt::format("the table '{}' depends on '{}', which is no boolean parameter",
                            spec.name, raw.only_if));
        spec.only_if = Field{param->name, {true}};
    }
    return spec;
}

Op read_op(const muxflow_op& raw, const std::string& plugin) {
    Op op{.name = plugin + "." + read_name(raw.name),
          .help = read_text(raw.help),
          .params = {network_input()},
          .random = (raw.flags & MUXFLOW_OP_RANDOM) != 0};
    for (const muxflow_param_spec& param : read_array(raw.params, raw.param_count))
        op.params.push_back(read_param(param));
    for (const muxflow_table_spec& table : read_array(raw.tables, raw.table_count))
        op.tables.push_back(read_table(table, op.params));
    check_flags(raw.flags, MUXFLOW_OP_RANDOM, op.name);
    Names keys = names_of(op.params);
    keys.emplace_back("op");
    check_distinct(keys, op.name);
    check_distinct(names_of(op.tables), op.name);
    if (raw.run == nullptr || op.tables.empty())
        throw unsound(fmt::format("'{}' needs a function to run and a table", op.name));
    op.run = [declared = op, raw](Context& context) {
        return PluginCall(declared, context).run(raw);
    };
    return op;
}

}  // namespace

DeclaredPlugin read_declarations(const muxflow_plugin& plugin) {
    if (plugin.abi_major > MUXFLOW_ABI_MAJOR)
        throw too_new(fmt::format("it needs ABI {}, and this is ABI {}", plugin.abi_major,
                                  MUXFLOW_ABI_MAJOR));
    if (plugin.abi_major == 0 || plugin.size < first_size(&plugin))
        throw unsound("size or abi_major is not set");
    for (const std::string& service : read_texts(plugin.services, plugin.service_count)) {
        if (find_service(service.c_str()) == nullptr)
            throw too_new(fmt::format("it needs the service '{}'", printable(service)));
    }
    DeclaredPlugin declared{
        {read_name(plugin.name), read_text(plugin.version), read_text(plugin.help), {}}, {}};
    for (const muxflow_op& op : read_array(plugin.ops, plugin.op_count))
        declared.ops.push_back(read_op(op, declared.info.name));
    check_distinct(names_of(declared.ops), declared.info.name);
    return declared;
}

}  // namespace muxflow::host
