#include "engine/pipeline/toml.hpp"

#include <algorithm>
#include <sstream>

#include <toml++/toml.h>

namespace muxflow::host {
namespace {

Position position_at(std::string_view text, std::size_t offset) {
    const std::string_view before = text.substr(0, offset);
    return {static_cast<std::uint32_t>(std::ranges::count(before, '\n') + 1),
            static_cast<std::uint32_t>(text_width(before.substr(before.rfind('\n') + 1)) + 1)};
}

/// Returns the offset after the string that starts at `at`.
std::size_t skip_string(std::string_view text, std::size_t at) {
    const char quote = text[at];
    const std::string triple(3, quote);
    const bool multiline = text.substr(at).starts_with(triple);
    for (at += multiline ? 3 : 1; at < text.size(); ++at) {
        if (text[at] == '\\' && quote == '"') {
            ++at;
        } else if (!multiline && (text[at] == quote || text[at] == '\n')) {
            return at + 1;
        } else if (multiline && text.substr(at).starts_with(triple)) {
            return std::min(text.find_first_not_of(quote, at),
                            at + 5);  // The string """a""""" ends in two quotes.
        }
    }
    return text.size();
}

/// Finds the next character that is neither in a string nor in a comment.
std::size_t next_syntax(std::string_view text, std::size_t at) {
    while (at < text.size() && contains(std::string_view("\"'#"), text[at]))
        at = text[at] == '#' ? text.find('\n', at) : skip_string(text, at);
    return at;
}

bool header_has_name(std::string_view header) {
    const std::string_view name = trim(header.substr(header.starts_with("[[") ? 2 : 1, 100));
    return !name.empty() && (std::isalnum(static_cast<unsigned char>(name[0])) != 0 ||
                             contains(std::string_view("_-\"'"), name[0]));
}

/// Finds what toml++ 3.3 does not survive: it overflows the stack on deep keys, and asserts on a
/// header whose name starts with anything but a key character, as in [[[a]]].
std::optional<Diagnostic> find_parser_hazard(std::string_view text) {
    constexpr int deepest = 32;
    int depth = 0;
    int dots = 0;
    bool in_value = false;
    for (std::size_t at = next_syntax(text, 0); at < text.size(); at = next_syntax(text, at + 1)) {
        if (text[at] == '[' && depth == 0 && !in_value && !header_has_name(text.substr(at))) {
            return Diagnostic{position_at(text, at),
                              "a section's name must follow the bracket, as in [load.lab]"};
        }
        switch (text[at]) {
            case '[':
            case '{': ++depth; break;
            case ']':
            case '}': depth = std::max(0, depth - 1); break;
            case '.': ++dots; break;
            case '=':
            case '\n': in_value = depth == 0 ? text[at] == '=' : in_value; [[fallthrough]];
            case ',': dots = 0; break;
            default: break;
        }
        if (depth > deepest || dots > deepest)
            return Diagnostic{position_at(text, at),
                              fmt::format("keys and lists may nest {} deep at most", deepest)};
    }
    return std::nullopt;
}

/// Names the usual causes that toml++'s own words do not make plain.
std::string_view likely_cause(std::string_view text, std::string_view description) {
    if (description.find("escape") != std::string_view::npos ||
        description.find("unicode scalar") != std::string_view::npos)
        return "; in double quotes a backslash starts an escape, so write / in a path";
    for (const std::string_view character : {"“", "”", "‘", "’"}) {
        if (text.find(character) != std::string_view::npos)
            return "; the file has curly quotes, and TOML needs straight ones";
    }
    return text.find("\xc2\xa0") != std::string_view::npos
               ? "; the file has no-break spaces, and TOML needs plain ones"
               : "";
}

/// Returns a hint for a syntax error on a line whose value has no quotes or brackets.
std::string_view bare_value_hint(std::string_view text, Position where) {
    for (std::uint32_t line = 1; line < where.line; ++line) text.remove_prefix(text.find('\n') + 1);
    text = text.substr(0, text.find_first_of("#\n"));
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos || where.column <= equals ||
        text.find_first_of("\"'[{") != std::string_view::npos)
        return "";
    return "; text needs quotes, true and false are in lower case, and a number has a decimal "
           "point";
}

Position start_of(const toml::source_region& region) {
    return {region.begin.line, region.begin.column};
}

Value from_toml(const toml::node& node);

Value::Map from_toml(const toml::table& table) {
    Value::Map fields;
    for (const auto& [key, node] : table)
        fields.push_back({std::string(key.str()), from_toml(node), start_of(key.source())});
    std::ranges::stable_sort(fields, std::less{},
                             &Field::where);  // toml++ keeps keys in alphabetical order.
    return fields;
}

Value from_toml(const toml::node& node) {
    Value value{{}, start_of(node.source())};
    if (const auto* table = node.as_table()) {
        value.data = from_toml(*table);
    } else if (const auto* array = node.as_array()) {
        auto& items = value.data.emplace<Value::List>();
        for (const toml::node& item : *array) items.push_back(from_toml(item));
    } else if (const auto* flag = node.as_boolean()) {
        value.data = flag->get();
    } else if (const auto* integer = node.as_integer()) {
        value.data = integer->get();
    } else if (const auto* real = node.as_floating_point()) {
        value.data = real->get();
    } else if (const auto* text = node.as_string()) {
        value.data = text->get();
    } else {  // A date or a time can only be a label here.
        std::ostringstream written;
        written << toml::toml_formatter(node);
        value.data = written.str();
    }
    return value;
}

}  // namespace

std::optional<Value::Map> parse_toml(std::string_view text, Diagnostics& diagnostics) {
    if (const auto diagnostic = find_parser_hazard(text)) {
        diagnostics.push_back(*diagnostic);
        return std::nullopt;
    }
    try {
        return from_toml(toml::parse(text));
    } catch (const toml::parse_error& error) {
        const Position where = start_of(error.source());
        std::string_view cause = likely_cause(text, error.description());
        if (cause.empty() && error.description().find("redefine") == std::string_view::npos)
            cause = bare_value_hint(text, where);
        diagnostics.push_back({where, fmt::format("this is not valid TOML. {}{}",
                                                  printable(error.description(), 300), cause)});
        return std::nullopt;
    }
}

}  // namespace muxflow::host
