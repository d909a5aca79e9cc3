// Plots a value for each pair of things: two layers, or a node and a component.
#include "data/table/ranking.hpp"
#include "ops/report/plot/grid.hpp"
#include "ops/report/plots.hpp"

namespace muxflow::host::report {
namespace {

/// Holds one side of a matrix: the values of a key, and where those that are drawn go.
struct MatrixAxis {
    explicit MatrixAxis(const Column& key) : title(key.name), cells(categories_of(key)) {}

    std::size_t size() const { return cells.labels->size(); }
    std::size_t place_of_row(std::size_t row) const {
        return cells.codes[row] == no_index ? no_row : places[cells.codes[row]];
    }
    void add(std::size_t code) {
        if (places[code] != no_row) return;
        places[code] = drawn.size();
        drawn.push_back((*cells.labels)[code]);
    }
    void add_first(std::size_t count) {
        for (std::size_t code = 0; code < std::min(count, size()); ++code) add(code);
    }
    std::string left_out() const {
        return left_out_note(drawn.size(), size(), "values of " + title);
    }

    std::string title;
    LabelCells cells;
    std::vector<std::size_t> places = std::vector<std::size_t>(size(), no_row);
    Names drawn;
};

Picture draw_matrix(const TableView& view, const Column& column, const MatrixAxis& rows,
                    const MatrixAxis& columns) {
    plot::HeatMap chart{{rows.title, columns.title, rows.drawn, columns.drawn},
                        column.name,
                        std::vector<double>(rows.drawn.size() * columns.drawn.size(), no_real)};
    if (chart.values.empty())
        chart = {{rows.title, columns.title, {""}, {""}}, column.name, {no_real}};
    for (std::size_t row = 0; row < column.size(); ++row) {
        const std::size_t down = rows.place_of_row(row);
        const std::size_t across = columns.place_of_row(row);
        if (down != no_row && across != no_row)
            chart.values[down * columns.drawn.size() + across] = column.number(row);
    }
    return {draw(chart), column_caption(view, column), rows.left_out() + columns.left_out()};
}

Picture draw_pairs(const TableView& view, const Column& column) {
    constexpr std::size_t most = 400;
    MatrixAxis rows(*view.keys()[0]);
    MatrixAxis columns(*view.keys()[1]);
    rows.add_first(most);
    columns.add_first(most);
    return draw_matrix(view, column, rows, columns);
}

/// Draws those of many things that count most in each column.
Picture draw_loadings(const TableView& view, const Column& column, const Column& things,
                      const Column& parts) {
    constexpr std::size_t most_rows = 24;
    MatrixAxis rows(things);
    MatrixAxis columns(parts);
    columns.add_first(most_rows);
    if (rows.size() <= most_rows) rows.add_first(most_rows);
    // Where the parts favour the same things, each may add more.
    std::vector<std::vector<std::size_t>> favourites;
    for (std::size_t part = 0; part < columns.drawn.size(); ++part) {
        const auto weight = [&](std::size_t row) {
            const bool belongs =
                columns.place_of_row(row) == part && rows.cells.codes[row] != no_index;
            return belongs ? std::abs(column.number(row)) : no_real;
        };
        favourites.push_back(highest(column.size(), most_rows, weight));
        std::erase_if(favourites.back(), [&](std::size_t row) { return std::isnan(weight(row)); });
    }
    const auto with_each = [&](std::size_t count) {
        MatrixAxis more = rows;
        for (const std::vector<std::size_t>& own : favourites) {
            for (const std::size_t row : std::span(own).first(std::min(count, own.size())))
                more.add(rows.cells.codes[row]);
        }
        return more;
    };
    std::size_t each = 1;
    while (each < most_rows && with_each(each + 1).drawn.size() <= most_rows) ++each;
    rows = with_each(each);
    Picture picture = draw_matrix(view, column, rows, columns);
    if (rows.drawn.size() < rows.size())
        picture.caption += fmt::format(" The largest for each {}.", parts.name);
    return picture;
}

}  // namespace

void add_matrix_plots(const TableView& view, Plots& plots) {
    const Columns keys = view.keys();
    if (keys.size() != 2 || view.has_keys({"node", "layer"})) return;
    const std::array axes{axis_of(keys[0]->name), axis_of(keys[1]->name)};
    const bool loadings = axes[0].has_value() != axes[1].has_value();
    if (!loadings && !(view.is_nominal(*keys[0]) && view.is_nominal(*keys[1]))) return;
    const Column* things = keys[axes[0] ? 0 : 1];
    const Column* parts = keys[axes[0] ? 1 : 0];
    for (const Column* column : view.amounts()) {
        plots.push_back({loadings ? "loadings" : "heatmap", &view, column->name, [=, &view] {
                             return loadings ? draw_loadings(view, *column, *things, *parts)
                                             : draw_pairs(view, *column);
                         }});
    }
}

}  // namespace muxflow::host::report
