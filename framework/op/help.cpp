#include "op/help.hpp"

#include <algorithm>

#include <boost/algorithm/string/replace.hpp>

namespace muxflow::host {
namespace {

std::string default_text(const ParamSpec& param) {
    if (param.required) return "required";
    return param.default_value.empty() ? "optional" : to_toml(param.default_value);
}

std::string table_text(const TableSpec& table) {
    std::string text = table.help;
    if (const Names keys = table.key_names(); !keys.empty())
        text += fmt::format(" Keys: {}.", join(keys, ", "));
    if (table.only_if)
        text +=
            fmt::format(" Only with {} = {}.", table.only_if->name, to_toml(table.only_if->value));
    return text;
}

std::string op_markdown(const Op& op) {
    std::string text = fmt::format(
        "\n### `{}`\n\n{}{}\n\n| parameter | takes | default | meaning |\n| --- | --- | --- | --- "
        "|\n",
        op.name, op.help, op.random ? " Uses the step's seed." : "");
    for (const ParamSpec& param : op.params) {
        text += fmt::format("| `{}` | {} | {} | {} |\n", param.name,
                            boost::replace_all_copy(describe_values(param), "|", "\\|"),
                            default_text(param), param.help);
    }
    if (op.tables.empty()) return text;
    text += "\n| table | column | meaning |\n| --- | --- | --- |\n";
    for (const TableSpec& table : op.tables) {
        text += fmt::format("| `{}` | | {} |\n", table.name, table_text(table));
        for (const ColumnSpec& column : table.columns) {
            if (!column.help.empty())
                text += fmt::format("| | `{}` | {} |\n", column.name, column.help);
        }
    }
    return text;
}

/// Writes heading(kind) and then entry(op) for each op of that kind.
template <class Heading, class Entry>
std::string by_kind(const Catalogue& catalogue, Heading heading, Entry entry) {
    std::string text;
    for (const std::string_view kind : step_kind_names) {
        text += heading(kind);
        for (const Op& op : catalogue.ops) {
            if (name_of(op.kind) == kind) text += entry(op);
        }
    }
    return text;
}

}  // namespace

std::string catalogue_text(const Catalogue& catalogue) {
    std::size_t width = 0;
    for (const Op& op : catalogue.ops) width = std::max(width, op.name.size());
    const auto heading = [](std::string_view kind) { return fmt::format("[{}.NAME]\n", kind); };
    const auto entry = [&](const Op& op) {
        const std::size_t sentence_end = op.help.find(". ");
        return fmt::format(
            "  {:{}}  {}\n", op.name, width,
            sentence_end == std::string::npos ? op.help : op.help.substr(0, sentence_end + 1));
    };
    return by_kind(catalogue, heading, entry) +
           "\n'muxflow ops OP' shows an op's parameters and tables.\n";
}

std::string op_text(const Op& op) {
    std::string text = fmt::format("[{}.NAME]\nop = \"{}\"\n\n{}\n\nParameters\n", name_of(op.kind),
                                   op.name, op.help);
    for (const ParamSpec& param : op.params) {
        text += fmt::format("  {} ({}{}): {}\n      {}\n", param.name,
                            param.default_value.empty() ? "" : "default ", default_text(param),
                            describe_values(param), param.help);
    }
    if (op.gives_network) text += "\nGives a network.\n";
    for (const TableSpec& table : op.tables) {
        text += fmt::format("\nTable {}: {}\n", table.name, table_text(table));
        for (const ColumnSpec& column : table.columns) {
            if (!column.help.empty()) text += fmt::format("  {:20} {}\n", column.name, column.help);
        }
    }
    return text;
}

std::string catalogue_markdown(const Catalogue& catalogue) {
    const auto heading = [](std::string_view kind) {
        return fmt::format("\n## `[{}.NAME]`\n", kind);
    };
    return "# Op reference\n\nGenerated from the ops' declarations by `./dev docs`. `muxflow ops "
           "OP` shows the same\nin the terminal.\n" +
           by_kind(catalogue, heading, op_markdown);
}

}  // namespace muxflow::host
