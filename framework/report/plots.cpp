#include "report/plots.hpp"

#include "support/numbers.hpp"

namespace muxflow::host::report {
namespace {

bool same_numbers(const Column& a, const Column& b) {
    for (std::size_t row = 0; row < a.size(); ++row) {
        if (a.number(row) != b.number(row) &&
            !(std::isnan(a.number(row)) && std::isnan(b.number(row))))
            return false;
    }
    return true;
}

/// The first few that differ. Of equal ones, such as in_degree and degree, the shortest name stays.
Names telling_columns(const Sheet& sheet) {
    const bool is_summary = sheet.table().rows == 1;
    const std::size_t most = is_summary ? 8 : 4;
    Names names;
    for (const Column* column : sheet.amounts()) {
        const auto same = std::ranges::find_if(names, [&](const std::string& earlier) {
            return !is_summary && same_numbers(*sheet.column(earlier), *column);
        });
        if (same == names.end() && names.size() < most) {
            names.push_back(column->name);
        } else if (same != names.end() && column->name.size() < same->size()) {
            *same = column->name;
        }
    }
    return names;
}

void mark_spares(const Sheet& sheet, std::span<Plot> plots) {
    const Names telling = telling_columns(sheet);
    for (Plot& plot : plots) {
        if (contains(sheet.amounts(), sheet.column(plot.column)) && !contains(telling, plot.column))
            plot.spare = true;
    }
}

/// Replicas behind the scores of nodes show in those nodes' shares.
bool is_behind_nodes(const StepSheets& step, const Sheet& sheet) {
    return sheet.has_keys({"node", "layer"}) && &sheet != step.sheets.data() &&
           step.sheets.front().has_keys({"node"});
}

}  // namespace

Plots plots_of(const StepSheets& step, const std::string& against) {
    Plots plots;
    const auto add = [&](const Sheet& sheet, auto add_to_plots) {
        const std::size_t before = plots.size();
        if (sheet.table().rows > 0) add_to_plots();
        if (plots.size() > before) mark_spares(sheet, std::span(plots).subspan(before));
    };
    for (const Sheet& sheet : step.sheets) {
        if (sheet.swept()) add(sheet, [&] { add_sweep_plots(sheet, against, plots); });
    }
    for (const Sheet& sheet : step.sheets) {
        add(sheet, [&] {
            add_group_plots(sheet, plots);
            if (!is_behind_nodes(step, sheet)) add_score_plots(step, sheet, plots);
            add_matrix_plots(sheet, plots);
            add_curve_plots(step, sheet, plots);
        });
    }
    return plots;
}

std::string only(std::size_t drawn, std::size_t all, std::string_view things) {
    if (drawn >= all) return "";
    return fmt::format("Only {} of {} {} are drawn. ", format_count(drawn), format_count(all),
                       things);
}

void check_drawn_columns(const StepCheck& check) {
    Names known;
    for (const InputSpec& input : check.inputs) {
        if (input.table == nullptr) continue;
        if (input.table->columns.empty()) return;
        for (const ColumnSpec& column : input.table->columns) {
            if (column.role == ColumnRole::key) continue;
            if (!contains(known, column.name)) known.push_back(column.name);
        }
    }
    for (const char* param : {"column", "size", "colour"}) {
        const auto* name = check.params.find<std::string>(param);
        if (name != nullptr && !contains(known, name->substr(name->find('.') + 1)))
            check.fault(param, fmt::format("no input has the column '{}'{}", printable(*name),
                                           suggestion(*name, known)));
    }
}

std::string explained(const Sheet& sheet, const Column& column) {
    const std::string help = sheet.help(column);
    return column.name + (help.empty() ? "." : ": " + help);
}

}  // namespace muxflow::host::report
