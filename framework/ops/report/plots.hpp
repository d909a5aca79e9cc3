// The plots that a step's tables allow. They follow from keys and hints, never from an op's name.
#pragma once

#include "ops/report/plot/canvas.hpp"
#include "ops/report/table_view.hpp"

namespace muxflow::host::report {

struct Picture {
    plot::Canvas canvas;
    std::string caption;
    /// A sentence, if it does not show all.
    std::string left_out{};
};

struct Plot {
    std::string kind;  ///< As the export `figure` calls it.
    const TableView* view;
    std::string column;
    std::function<Picture()> draw;
    /// Whether a report does without it: it repeats another, or there are enough.
    bool optional = false;
};

using Plots = std::vector<Plot>;

/// The most telling first. `params` are those of the export.
Plots plots_of(const StepTables& step, const Params& params);

/// The parameter `against`, which plots_of reads.
ParamSpec against_param();

/// Each family of forms adds the plots that it has for a sheet.
void add_score_plots(const StepTables& step, const TableView& view, Plots& plots);
void add_group_plots(const TableView& view, Plots& plots);
void add_matrix_plots(const TableView& view, Plots& plots);
void add_curve_plots(const StepTables& step, const TableView& view, const std::string& against,
                     Plots& plots);
void add_sweep_plots(const TableView& view, const std::string& against, Plots& plots);

/// Evenly from all of them.
template <class Item>
void keep_at_most(std::size_t count, std::vector<Item>& items) {
    if (items.size() <= count) return;
    for (std::size_t k = 0; k < count; ++k) items[k] = items[k * items.size() / count];
    items.resize(count);
}

/// "Only 40 of 300 layers are drawn.", or nothing if that is all.
std::string only(std::size_t drawn, std::size_t all, std::string_view things);

/// Finds a wrong `column`, `size`, `colour` or `against` before the work, where declarations tell.
void check_drawn_columns(const StepCheck& check);

/// The column's name and its help.
std::string explained(const TableView& view, const Column& column);

}  // namespace muxflow::host::report
