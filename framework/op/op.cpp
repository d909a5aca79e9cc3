#include "op/op.hpp"

namespace muxflow::host {

Names TableSpec::key_names() const {
    Names names;
    for (const ColumnSpec& column : columns) {
        if (column.role == ColumnRole::key) names.push_back(column.name);
    }
    return names;
}

bool TableSpec::given(const Params& params) const {
    if (!only_if) return true;
    const Value* value = params.find(only_if->name);
    return value != nullptr && to_toml(*value) == to_toml(only_if->value);
}

std::vector<ColumnSpec> key_columns(RowKind rows) {
    const auto key = [](const char* name, CellType type) {
        return ColumnSpec{name, type, ColumnRole::key};
    };
    switch (rows) {
        case RowKind::nodes: return {key("node", CellType::node)};
        case RowKind::layers: return {key("layer", CellType::layer)};
        case RowKind::replicas: return {key("node", CellType::node), key("layer", CellType::layer)};
        case RowKind::layer_pairs:
            return {key("layer_a", CellType::layer), key("layer_b", CellType::layer)};
        default: return {};
    }
}

ParamSpec network_input() {
    return {.name = "input",
            .type = ParamType::network,
            .help = "The network to work on.",
            .required = true};
}

}  // namespace muxflow::host
