#include "ops/load/networkx.hpp"

#include "base/interrupt.hpp"
#include "base/labels.hpp"
#include "io/text/row_reader.hpp"

namespace muxflow::host {
namespace {

constexpr Dialect dictionary_lines{'\n'};

/// Returns where the dictionary starts, or npos.
std::size_t dictionary_start(std::string_view line) {
    const std::size_t start = line.ends_with("{}") ? line.size() - 2 : line.find("{'");
    const bool follows_delimiter = start != std::string_view::npos && start > 3 &&
                                   contains(std::string_view(" \t,;|"), line[start - 1]);
    return follows_delimiter && line.ends_with('}') ? start : std::string_view::npos;
}

/// Takes the text up to `stop` outside all quotes and brackets.
std::string_view take_python_item(std::string_view& text, char stop) {
    std::size_t at = 0;
    char quote = 0;
    for (int depth = 0; at < text.size() && (text[at] != stop || depth > 0 || quote != 0); ++at) {
        if (quote != 0) {
            quote = text[at] == quote ? '\0' : quote;
            at += text[at] == '\\' ? 1 : 0;
        } else if (text[at] == '\'' || text[at] == '"') {
            quote = text[at];
        } else {
            depth += (contains(std::string_view("([{"), text[at]) ? 1 : 0) -
                     (contains(std::string_view(")]}"), text[at]) ? 1 : 0);
        }
    }
    const std::string_view item = trim(text.substr(0, at));
    text.remove_prefix(std::min(at + 1, text.size()));
    return item;
}

std::string python_value(std::string_view item) {
    if (item.starts_with("np.") && item.ends_with(')') && item.find('(') != std::string_view::npos)
        item = item.substr(item.find('(') + 1, item.size() - item.find('(') - 2);
    if (item.size() < 2 || (item.front() != '\'' && item.front() != '"') ||
        item.back() != item.front())
        return std::string(item);
    std::string text;
    for (std::size_t at = 1; at + 1 < item.size(); ++at)
        text += item[item[at] == '\\' && at + 2 < item.size() ? ++at : at];
    return text;
}

/// Calls visit(key, value) for the dictionary of a row, and returns the row's two ends.
template <class Visit>
std::pair<std::string_view, std::string_view> read_dictionary_row(const RowReader& row,
                                                                  Visit visit) {
    const std::string_view line = trim(row.line());
    const std::size_t start = dictionary_start(line);
    if (start == std::string_view::npos)
        throw row.error("this row does not end in a dictionary, as the first does; complete it");
    const std::string_view ends = trim(line.substr(0, start - 1));
    const std::size_t between = ends.find(line[start - 1]);
    if (between == std::string_view::npos ||
        trim(ends.substr(between + 1)).find(line[start - 1]) != std::string_view::npos)
        throw row.error(
            "two names must stand before the dictionary; if names hold spaces, write the file with "
            "delimiter='\\t'");
    for (std::string_view rest = line.substr(start + 1, line.size() - start - 2);
         !trim(rest).empty();) {
        const std::string key = python_value(take_python_item(rest, ':'));
        visit(key, python_value(take_python_item(rest, ',')));
    }
    return {trim(ends.substr(0, between)), trim(ends.substr(between + 1))};
}

}  // namespace

TextFile with_dictionaries_as_columns(const TextFile& file) {
    const std::string_view start = file.text().substr(0, 1 << 16);
    if (start.find("{'") == std::string_view::npos && start.find("{}") == std::string_view::npos)
        return file;
    RowReader first(file, dictionary_lines);
    if (file.origin().delimited_by_tabs || !first.next() ||
        dictionary_start(trim(first.line())) == std::string_view::npos)
        return file;

    constexpr std::size_t most_keys = 100;
    LabelCollector keys;
    for (RowReader row(file, dictionary_lines); row.next();) {
        read_dictionary_row(
            row, [&](const std::string& key, const std::string& /*value*/) { keys.add(key); });
        if (keys.names().size() > most_keys)
            throw row.error(
                "the dictionaries have over {} keys; write the file with data=['weight']",
                most_keys);
    }
    std::string text = "source\ttarget";
    for (const std::string& key : keys.names()) append_field(key, text += '\t');
    std::size_t position = 0;
    text += '\n';
    for (RowReader row(file, dictionary_lines); row.next(); position = row.row_start()) {
        throw_if_interrupted();
        Names values;
        for (const std::string& key : keys.names()) values.emplace_back(key == "weight" ? "1" : "");
        const auto [source, target] =
            read_dictionary_row(row, [&](const std::string& key, std::string value) {
                values[keys.add(key)] = std::move(value);
            });
        text.append(line_number(file.text().substr(position), row.row_start() - position) - 1,
                    '\n');
        append_field(source, text);
        append_field(target, text += '\t');
        for (const std::string& value : values) append_field(value, text += '\t');
    }
    return TextFile({file.name(), Bytes(std::move(text))},
                    {.delimited_by_tabs = true, .added_lines = 1});
}

}  // namespace muxflow::host
