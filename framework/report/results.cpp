#include "report/results.hpp"

#include <numeric>
#include <set>

#include "export/csv_writer.hpp"
#include "report/html.hpp"
#include "support/numbers.hpp"

namespace muxflow::host::report {
namespace {

std::vector<std::size_t> first_rows(std::size_t count) {
    std::vector<std::size_t> rows(count);
    std::iota(rows.begin(), rows.end(), 0);
    return rows;
}

/// The highest in each column, so that sorting by any shows its true top; by the first column.
std::vector<std::size_t> ranked_rows(const Sheet& sheet, std::size_t count) {
    const Columns amounts = sheet.amounts();
    if (sheet.table().rows <= count) return highest_rows(*amounts.front(), count);
    std::set<std::size_t> chosen;
    for (const Column* column : amounts) {
        for (const std::size_t row :
             highest_rows(*column, std::max<std::size_t>(1, count / amounts.size())))
            chosen.insert(row);
    }
    for (const std::size_t row : highest_rows(*amounts.front(), count)) {
        if (chosen.size() < count) chosen.insert(row);
    }
    const std::vector<std::size_t> rows(chosen.begin(), chosen.end());
    std::vector<std::size_t> order = highest_rows(amounts.front()->take(rows), rows.size());
    for (std::size_t& row : order) row = rows[row];
    return order;
}

std::string as_link(const std::filesystem::path& path) {
    std::string address;
    for (const unsigned char c : path.string()) {
        const bool plain =
            c < 0x80 && (std::isalnum(c) != 0 || contains(std::string_view("/._-"), c));
        address += plain ? std::string(1, static_cast<char>(c)) : fmt::format("%{:02X}", c);
    }
    return fmt::format("<a href=\"{}\">{}</a>", address, html_text(path.string()));
}

class ResultSection {
public:
    ResultSection(Context& context, const StepSheets& step, std::size_t bytes)
        : context_(context), step_(step), room_(bytes), plots_(plots_of(step, context.params)) {}

    std::string html() {
        const auto swept = std::ranges::find_if(step_.sheets, &Sheet::swept);
        if (swept != step_.sheets.end()) {
            const Stack& runs = swept->runs();
            html_ +=
                fmt::format("<h3>Over {}{}</h3>\n", counted(runs.size - runs.unfinished, "run"),
                            runs.unfinished > 0 ? fmt::format(" of {}", runs.size) : "");
            add_plots(true);
            for (const Sheet& sheet : step_.sheets) add_runs(sheet);
            html_ += fmt::format("<h3>The first of them</h3>\n<p><code>{}</code></p>\n",
                                 html_text(swept->run_label()));
        }
        for (const Sheet& sheet : step_.sheets) {
            if (is_summary(sheet)) add(html_facts(sheet), sheet);
        }
        add_plots(false);
        for (const Sheet& sheet : step_.sheets) {
            if (!is_summary(sheet)) add_rows(sheet);
        }
        for (const Sheet* sheet : dropped_)
            html_ += fmt::format(
                "<p><em>Plots or rows of {} were left out to keep this page small. {}</em></p>\n",
                html_text(sheet->name()), whereabouts(*sheet));
        return html_;
    }

private:
    static bool is_summary(const Sheet& sheet) {
        return sheet.keys().empty() && sheet.table().rows == 1;
    }

    void add(const std::string& part, const Sheet& sheet) {
        if (part.size() <= room_) {
            room_ -= part.size();
            html_ += part;
        } else if (!contains(dropped_, &sheet)) {
            dropped_.push_back(&sheet);
        }
    }

    void add_plots(bool of_sweep) {
        html_ += "<div class=\"figures\">\n";
        for (const Plot& plot : plots_) {
            if (plot.spare || (plot.kind == "sweep") != of_sweep) continue;
            throw_if_interrupted();
            const Picture picture = plot.draw();
            add(html_figure(picture, html_text(picture.left_out)), *plot.sheet);
        }
        html_ += "</div>\n";
    }

    std::size_t most_rows(const Sheet& sheet, std::size_t wish) const {
        return std::clamp<std::size_t>(room_ / 80 / sheet.table().columns.size(), 10, wish);
    }

    void add_table(const Sheet& sheet, const std::string& size, const std::string& listing,
                   const std::string& left_out, bool open) {
        add(fmt::format("<details{}><summary><b>{}</b> {}. {}</summary>\n{}{}</details>\n",
                        open ? " open" : "", html_text(sheet.name()), size,
                        html_text(sheet.spec().help), listing,
                        left_out.empty()
                            ? ""
                            : "<p><em>" + left_out + " " + whereabouts(sheet) + "</em></p>"),
            sheet);
    }

    void add_rows(const Sheet& sheet) {
        const Table& table = sheet.table();
        const bool ranked = (sheet.has_keys({"node"}) || sheet.has_keys({"node", "layer"})) &&
                            !sheet.amounts().empty();
        const bool open = ranked && &sheet == step_.sheets.data();
        const std::size_t most = most_rows(sheet, open ? 1000 : 400);
        const auto rows =
            ranked ? ranked_rows(sheet, most) : first_rows(std::min(most, table.rows));
        std::string left_out;
        if (rows.size() < table.rows)
            left_out = fmt::format("Only {} of {} rows are listed: {}.", format_count(rows.size()),
                                   format_count(table.rows),
                                   ranked ? "the highest in each column" : "the first");
        const bool has_plot = std::ranges::count(plots_, &sheet, &Plot::sheet) > 0;
        add_table(sheet, counted(table.rows, "row"), html_listing(sheet, table, rows), left_out,
                  open || (!has_plot && &sheet == step_.sheets.data()));
    }

    void add_runs(const Sheet& sheet) {
        if (!is_summary(sheet)) {
            html_ += fmt::format("<p><em>The rows of {} are listed for one run only. {}</em></p>\n",
                                 html_text(sheet.name()), whereabouts(sheet));
            return;
        }
        Stack first = sheet.runs();
        first.size = std::min(first.size, most_rows(sheet, 400));
        const Table table = first.flattened();
        add_table(sheet, counted(sheet.runs().size, "run"),
                  html_listing(sheet, table, first_rows(table.rows)),
                  first.size < sheet.runs().size
                      ? fmt::format("Only the first {} runs are listed.", first.size)
                      : "",
                  false);
    }

    /// Other tables and whole sweeps can be far larger than anyone asked for.
    std::string whereabouts(const Sheet& sheet) {
        std::filesystem::path file;
        if (context_.story && context_.story->exported.contains(sheet.name())) {
            file = context_.story->exported.at(sheet.name());
        } else if (&sheet == step_.sheets.data() && !sheet.swept()) {
            file = overflow_file(context_.params, sheet.input().spec);
            if (!std::exchange(wrote_overflow_, true))
                context_.write(file, [&](OutputFile& out) { write_csv(sheet.runs(), ',', out); });
        } else {
            return fmt::format("The export <code>tables</code> would write all to {}.csv.",
                               html_text(sheet.name()));
        }
        const std::filesystem::path page = context_.params.text("path");
        const auto link =
            file.lexically_normal().lexically_relative(page.lexically_normal().parent_path());
        return fmt::format("All are in {}.", as_link(link));
    }

    Context& context_;
    const StepSheets& step_;
    std::size_t room_;
    Plots plots_;
    std::string html_;
    std::vector<const Sheet*> dropped_;
    bool wrote_overflow_ = false;
};

}  // namespace

std::filesystem::path overflow_file(const Params& params, const InputSpec& input) {
    return std::filesystem::path(params.text("path")).replace_extension(".tables") /
           fmt::format("{}.{}.csv", input.step, input.table->name);
}

std::string html_results(Context& context, const StepSheets& step, std::size_t bytes) {
    if (step.sheets.empty()) return "<p class=\"failed\">This step did not finish.</p>\n";
    return ResultSection(context, step, bytes).html();
}

}  // namespace muxflow::host::report
