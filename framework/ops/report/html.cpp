#include "ops/report/html.hpp"

#include "base/numbers.hpp"
#include "io/markup.hpp"

namespace muxflow::host::report {
namespace {

std::string cell_text(const Column& column, std::size_t row) {
    const bool rounds = column.numeric() && column.role == ColumnRole::value;
    return rounds ? short_number(column.number(row)) : html_text(column.text(row), 120);
}

}  // namespace

std::string html_text(std::string_view text, std::size_t most_characters) {
    return markup(printable(text, most_characters));
}

std::string html_figure(const Picture& picture, std::string_view left_out) {
    // On a narrow screen it shrinks as long as its text can be read, and then scrolls.
    return fmt::format(
        "<figure style=\"--width:{}px\"><div class=\"scroll\">{}</div><figcaption>{} "
        "<em>{}</em></figcaption></figure>\n",
        picture.canvas.width(), picture.canvas.svg(picture.caption), html_text(picture.caption),
        left_out);
}

std::string html_facts(const TableView& view) {
    std::string html = "<dl class=\"facts\">";
    for (const Column& column : view.table().columns) {
        const std::string text = cell_text(column, 0);
        html += fmt::format("<div title=\"{}\"><dt>{}</dt><dd>{}</dd></div>",
                            html_text(view.help(column)), html_text(column.name),
                            text.empty() ? "none" : text);
    }
    return html + "</dl>\n";
}

std::string html_listing(const TableView& view, const Table& table,
                         const std::vector<std::size_t>& rows) {
    const auto style = [](const Column& column) {
        return column.numeric() ? "" : " class=\"text\"";
    };
    std::string html =
        R"(<div class="listing"><div class="scroll" tabindex="0"><table><thead><tr>)";
    for (const Column& column : table.columns)
        html += fmt::format("<th{} title=\"{}\">{}</th>", style(column),
                            html_text(view.help(column)), html_text(column.name));
    html += "</tr></thead><tbody>\n";
    for (const std::size_t row : rows) {
        html += "<tr>";
        for (const Column& column : table.columns)
            html += fmt::format("<td{}>{}", style(column), cell_text(column, row));
        html += "\n";
    }
    return html + "</tbody></table></div></div>\n";
}

std::string html_list(const Names& items, std::string_view style) {
    constexpr std::size_t most = 40;
    if (items.empty()) return "";
    std::string html = fmt::format("<ul class=\"{}\">\n", style);
    for (const std::string& item : std::span(items).first(std::min(most, items.size())))
        html += fmt::format("<li>{}</li>\n", html_text(item, 1000));
    if (items.size() > most)
        html += fmt::format("<li>run.json has {} more.</li>\n", format_count(items.size() - most));
    return html + "</ul>\n";
}

}  // namespace muxflow::host::report
