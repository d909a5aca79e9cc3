#include "op/op.hpp"

#include "data/table/join.hpp"

namespace muxflow::host {

Hint TableSpec::hint_for(std::string_view column) const {
    if (const ColumnSpec* declared = find_named(columns, column)) return declared->hint;
    return hint_by_name != nullptr ? hint_by_name(column) : Hint::none;
}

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

bool check_joinable(const StepCheck& check) {
    std::vector<KeyedInput> inputs;
    for (const InputSpec& input : check.inputs) {
        if (input.table->columns.empty()) return false;
        inputs.push_back({input.name, input.table->key_names()});
    }
    const auto refusal = join_obstacle(inputs);
    if (refusal) check.error("input", *refusal);
    return !refusal;
}

std::vector<FoundFile> Op::files_read(const Params& given,
                                      const std::filesystem::path& folder) const {
    std::vector<FoundFile> files;
    try {
        if (find_files) files = find_files(given, folder);
    } catch (const Interrupted&) {
        throw;
    } catch (const std::exception&) {
        // The run will meet the same error, and report it in its place.
    }
    for (const ParamSpec& param : params) {
        if (param.type == ParamType::input_file && given.find(param.name) != nullptr)
            files.push_back({given.text(param.name), param.name});
    }
    return files;
}

ParamSpec network_input() {
    return {.name = "input",
            .type = ParamType::network,
            .help = "The network to work on.",
            .required = true};
}

}  // namespace muxflow::host
