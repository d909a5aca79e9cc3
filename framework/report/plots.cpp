#include "report/plots.hpp"

#include "support/numbers.hpp"

namespace muxflow::host::report {
namespace {

void mark_spares(const Sheet& sheet, std::span<Plot> plots) {
    const Columns telling = sheet.telling_amounts();
    for (Plot& plot : plots) {
        const Column* column = sheet.column(plot.column);
        if (contains(sheet.amounts(), column) && !contains(telling, column)) plot.spare = true;
    }
}

/// As COLUMN and as STEP.COLUMN.
Names columns_for(std::string_view param, const std::vector<InputSpec>& inputs) {
    Names short_names;
    Names full_names;
    for (const InputSpec& input : inputs) {
        if (input.table == nullptr) continue;
        const Names keys = input.table->key_names();
        for (const ColumnSpec& column : input.table->columns) {
            const bool fits =
                param == "column" ||
                (param == "size" ? keys == Names{"node"}
                                 : contains(keys, "node") && column.type != CellType::real);
            if (!fits || column.role == ColumnRole::key) continue;
            if (!contains(short_names, column.name)) short_names.push_back(column.name);
            if (param != "column") full_names.push_back(input.step + "." + column.name);
        }
    }
    short_names.insert(short_names.end(), full_names.begin(), full_names.end());
    return short_names;
}

/// Replicas behind the scores of nodes show in those nodes' shares.
bool is_behind_nodes(const StepSheets& step, const Sheet& sheet) {
    return sheet.has_keys({"node", "layer"}) && &sheet != step.sheets.data() &&
           step.sheets.front().has_keys({"node"});
}

}  // namespace

ParamSpec against_param() {
    return {.name = "against",
            .help = "The swept parameter to plot results against. Left out: the likeliest."};
}

Plots plots_of(const StepSheets& step, const Params& params) {
    const std::string against = params.find("against") != nullptr ? params.text("against") : "";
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
            add_curve_plots(step, sheet, against, plots);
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
    if (const auto* against = check.params.find<std::string>("against");
        against != nullptr && !contains(check.swept, *against))
        check.fault("against",
                    fmt::format("'{}' is not swept{}", printable(*against),
                                check.swept.empty() ? "; add a [sweep]"
                                                    : suggestion(*against, check.swept)));
    if (std::ranges::any_of(check.inputs, [](const InputSpec& input) {
            return input.table != nullptr && input.table->columns.empty();
        }))
        return;
    for (const auto& [param, what] : {std::pair{"column", "column"},
                                      {"size", "score of nodes"},
                                      {"colour", "column of groups"}}) {
        const auto* name = check.params.find<std::string>(param);
        if (const Names known = columns_for(param, check.inputs);
            name != nullptr && !contains(known, *name))
            check.fault(param, fmt::format("no input has the {} '{}'{}", what, printable(*name),
                                           suggestion(*name, known)));
    }
}

std::string explained(const Sheet& sheet, const Column& column) {
    const std::string help = sheet.help(column);
    return column.name + (help.empty() ? "." : ": " + help);
}

}  // namespace muxflow::host::report
