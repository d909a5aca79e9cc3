// Renders tables and pictures as parts of the report's page.
#pragma once

#include "ops/report/plots.hpp"

namespace muxflow::host::report {

/// Escapes the text, and cuts it where no reader would go on.
std::string html_text(std::string_view text, std::size_t most_characters = 2000);

/// `left_out` is HTML.
std::string html_figure(const Picture& picture, std::string_view left_out);

/// Shows the cells of a table's only row, each under its name.
std::string html_facts(const TableView& view);

/// Lists these rows, which the reader can sort and search. `view` explains the columns.
std::string html_listing(const TableView& view, const Table& table,
                         const std::vector<std::size_t>& rows);

/// Lists the items, or only the first ones if there are many.
std::string html_list(const Names& items, std::string_view style);

}  // namespace muxflow::host::report
