#include "op/catalogue.hpp"

namespace muxflow::host {

namespace {

/// People know a metric by its result or its algorithm: closeness, Leiden.
bool mentions(const Op& op, const std::string& word) {
    const auto has_column = [&](const TableSpec& table) {
        return find_named(table.columns, word) != nullptr;
    };
    return std::ranges::any_of(op.tables, has_column) ||
           (word.size() > 3 && lowercase(op.help).find(word) != std::string::npos);
}

}  // namespace

const Op* Catalogue::find(std::string_view name, StepKind kind) const {
    const auto exact =
        std::ranges::find_if(ops, [&](const Op& op) { return op.name == name && op.kind == kind; });
    return exact != ops.end() ? &*exact : find_named(ops, name);
}

std::string Catalogue::unknown_op(std::string_view name, std::optional<StepKind> kind) const {
    const std::string unknown = fmt::format("unknown op '{}'", printable(name));
    const Names all = names_of(ops);
    const std::string_view last_word = name.substr(name.rfind('.') + 1);
    const bool after_kind = contains(step_kind_names, name.substr(0, name.find('.')));
    if (const std::string_view meant = after_kind ? name.substr(name.find('.') + 1) : name;
        nearest_name(meant, all) != nullptr)
        return unknown + suggestion(meant, all);

    const std::string_view plugin = name.substr(0, name.find('.'));
    const bool names_plugin = find_named(plugins, plugin) != nullptr;
    if (plugin != name && !names_plugin) {
        return fmt::format(
            "{}: no plugin '{}' is loaded; name its folder with --plugin-path or "
            "MUXFLOW_PLUGIN_PATH",
            unknown, printable(plugin));
    }
    Names related;
    Names mentioning;
    for (const Op& op : ops) {
        if (names_plugin ? op.plugin() == plugin : op.kind == kind) related.push_back(op.name);
        if (last_word != plugin || !names_plugin) {
            if (mentions(op, lowercase(last_word))) mentioning.push_back(op.name);
        }
    }
    if (!mentioning.empty() && mentioning.size() <= 3)
        return fmt::format("{}; see {}", unknown, list_of(mentioning, "or"));
    return unknown +
           (related.empty() ? "; 'muxflow ops' lists them all" : suggestion(name, related));
}

}  // namespace muxflow::host
