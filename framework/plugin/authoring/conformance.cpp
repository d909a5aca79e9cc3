#include "plugin/authoring/conformance.hpp"

#include <set>

#include "base/binary.hpp"
#include "base/numbers.hpp"
#include "base/process/child.hpp"
#include "io/temporary_folder.hpp"
#include "plugin/authoring/trials.hpp"
#include "plugin/discovery.hpp"

namespace muxflow::host {
namespace {

Catalogue only_plugin(const std::filesystem::path& library) {
    Catalogue catalogue;
    add_plugin(catalogue, library);
    return catalogue;
}

Names lacking_help(const Op& op) {
    Names lacking;
    const auto look = [&](const auto& declared) {
        if (declared.help.empty()) lacking.push_back(declared.name);
    };
    look(op);
    std::ranges::for_each(op.params, look);
    for (const TableSpec& table : op.tables) {
        look(table);
        std::for_each(table.columns.begin() + std::ssize(key_columns(table.rows)),
                      table.columns.end(), look);
    }
    return lacking;
}

/// A child process finds this out about an op, so that the parent need not load the plugin.
struct OpOutline {
    std::string name;
    Names notes;
    Names trials;
    std::vector<std::uint8_t> large;
    std::vector<std::uint8_t> damaged;
};

std::vector<OpOutline> ask_outlines(const std::filesystem::path& library, double seconds) {
    const std::string answer = in_child_process(seconds, [&] {
        BinaryWriter out;
        const Catalogue catalogue = only_plugin(library);
        for (const Op& op : catalogue.ops) {
            OpOutline outline{op.name};
            if (const Names lacking = lacking_help(op); !lacking.empty())
                outline.notes.push_back("no help for " + list_of(lacking, "and"));
            for (const Trial& trial : trials_for(op)) {
                outline.trials.push_back(trial.name);
                outline.large.push_back(trial.large ? 1 : 0);
                outline.damaged.push_back(trial.damaged ? 1 : 0);
            }
            if (outline.damaged.front() != 0)
                outline.notes.emplace_back(
                    "declares no sample, so it was tried on damaged files only");
            out.put(outline.name, outline.notes, outline.trials, outline.large, outline.damaged);
        }
        return out.take();
    });
    std::vector<OpOutline> outlines;
    for (BinaryReader in(answer); !in.rest().empty();) {
        OpOutline& outline = outlines.emplace_back();
        in.get(outline.name, outline.notes, outline.trials, outline.large, outline.damaged);
    }
    return outlines;
}

TrialOutcome ask_trial(const std::filesystem::path& library, std::size_t op, std::size_t trial,
                       double seconds) {
    const TemporaryFolder folder;
    try {
        const std::string answer = in_child_process(seconds, [&] {
            const Catalogue catalogue = only_plugin(library);
            const Op& tried = catalogue.ops.at(op);
            const TrialOutcome outcome = try_op(tried, trials_for(tried).at(trial), folder.path());
            return BinaryWriter().put(outcome.kind, outcome.message).take();
        });
        TrialOutcome outcome;
        BinaryReader(answer).get(outcome.kind, outcome.message);
        return outcome;
    } catch (const Error& error) {
        return {TrialOutcome::Kind::faulty, error.what()};
    }
}

/// Returns the end of a line that names the op's first fault, or nothing. Refusals go to the notes.
std::string find_fault(const std::filesystem::path& library, std::size_t op, OpOutline& outline,
                       double seconds) {
    std::ptrdiff_t refused = 0;
    for (std::size_t k = 0; k < outline.trials.size(); ++k) {
        const TrialOutcome outcome =
            ask_trial(library, op, k, outline.large[k] != 0 ? 10 * seconds : seconds);
        const std::string text =
            fmt::format("{}: {}", outline.trials[k], printable(outcome.message, 500));
        if (outcome.kind == TrialOutcome::Kind::faulty) return ", on " + text;
        if (outcome.kind == TrialOutcome::Kind::refused && outline.damaged[k] == 0)
            outline.notes.insert(outline.notes.begin() + refused++, "refuses " + text);
    }
    return refused > 0 && refused == std::ranges::count(outline.damaged, 0)
               ? " gave no result on any sound input"
               : "";
}

}  // namespace

bool check_plugin(const std::filesystem::path& library, double seconds,
                  const std::function<void(const std::string&)>& report) {
    std::vector<OpOutline> outlines;
    try {
        outlines = ask_outlines(library, seconds);
    } catch (const Error& error) {
        report(fmt::format("FAULT {} cannot be loaded: {}", library.string(), error.what()));
        return false;
    }
    std::size_t faulty = 0;
    std::set<std::string> inputs;
    for (std::size_t op = 0; op < outlines.size(); ++op) {
        OpOutline& outline = outlines[op];
        const std::string fault = find_fault(library, op, outline, seconds);
        faulty += fault.empty() ? 0 : 1;
        inputs.insert(outline.trials.begin(), outline.trials.end());
        report(fmt::format("{:5} {}{}", fault.empty() ? "ok" : "FAULT", outline.name, fault));
        for (const std::string& note : outline.notes) report("      " + note);
    }
    report(fmt::format("{} on {}: {} with faults", counted(outlines.size(), "op"),
                       counted(inputs.size(), "input"),
                       faulty == 0 ? "none" : format_count(faulty)));
    return faulty == 0;
}

}  // namespace muxflow::host
