#include "op/catalogue.hpp"

namespace muxflow::host {

const Op* Catalogue::find(std::string_view name, StepKind kind) const {
    const auto exact =
        std::ranges::find_if(ops, [&](const Op& op) { return op.name == name && op.kind == kind; });
    return exact != ops.end() ? &*exact : find_named(ops, name);
}

std::string Catalogue::unknown_op(std::string_view name, std::optional<StepKind> kind) const {
    const std::string unknown = fmt::format("unknown op '{}'", printable(name));
    const Names all = names_of(ops);
    if (nearest_name(name, all) != nullptr) return unknown + suggestion(name, all);

    const std::string_view plugin = name.substr(0, name.find('.'));
    if (plugin != name && find_named(plugins, plugin) == nullptr) {
        return fmt::format(
            "{}: no plugin '{}' is loaded; name its folder with --plugin-path or "
            "MUXFLOW_PLUGIN_PATH",
            unknown, printable(plugin));
    }
    Names related;
    for (const Op& op : ops) {
        if (plugin != name ? op.name.starts_with(name.substr(0, plugin.size() + 1))
                           : op.kind == kind)
            related.push_back(op.name);
    }
    return unknown +
           (related.empty() ? "; 'muxflow ops' lists them all" : suggestion(name, related));
}

}  // namespace muxflow::host
