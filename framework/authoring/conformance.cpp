#include "authoring/conformance.hpp"

#include "authoring/trials.hpp"
#include "plugin/discovery.hpp"
#include "support/binary.hpp"
#include "support/child.hpp"
#include "support/numbers.hpp"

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

/// What a child finds out first.
struct Declarations {
    Names ops;
    std::vector<Names> lacking_help;
    Names networks;
};

Declarations ask_declarations(const std::filesystem::path& library, double seconds) {
    const std::string answer = in_child_process(seconds, [&] {
        const Catalogue catalogue = only_plugin(library);
        std::vector<Names> lacking;
        for (const Op& op : catalogue.ops) lacking.push_back(lacking_help(op));
        return BinaryWriter()
            .put(names_of(catalogue.ops), lacking, names_of(trial_networks()))
            .take();
    });
    Declarations found;
    BinaryReader(answer).get(found.ops, found.lacking_help, found.networks);
    return found;
}

TrialOutcome ask_trial(const std::filesystem::path& library, std::size_t op, std::size_t network,
                       double seconds) try {
    const std::string answer = in_child_process(seconds, [&] {
        const Catalogue catalogue = only_plugin(library);
        const TrialOutcome outcome =
            try_op(catalogue.ops.at(op), trial_networks().at(network).network);
        return BinaryWriter().put(outcome.kind, outcome.message).take();
    });
    TrialOutcome outcome;
    BinaryReader(answer).get(outcome.kind, outcome.message);
    return outcome;
} catch (const Error& error) {
    return {TrialOutcome::Kind::faulty, error.what()};
}

}  // namespace

bool check_plugin(const std::filesystem::path& library, double seconds,
                  const std::function<void(const std::string&)>& report) {
    Declarations declared;
    try {
        declared = ask_declarations(library, seconds);
    } catch (const Error& error) {
        report(fmt::format("FAULT {} cannot be loaded: {}", library.string(), error.what()));
        return false;
    }
    std::size_t faulty = 0;
    for (std::size_t op = 0; op < declared.ops.size(); ++op) {
        Names notes;
        std::string fault;
        for (std::size_t k = 0; k < declared.networks.size() && fault.empty(); ++k) {
            const bool large = k + 1 == declared.networks.size();
            const TrialOutcome outcome = ask_trial(library, op, k, large ? 10 * seconds : seconds);
            const std::string text = fmt::format("a network with {}: {}", declared.networks[k],
                                                 printable(outcome.message, 500));
            if (outcome.kind == TrialOutcome::Kind::faulty) fault = ", on " + text;
            if (outcome.kind == TrialOutcome::Kind::refused) notes.push_back("refuses " + text);
        }
        if (notes.size() == declared.networks.size()) fault = " gave no result on any network";
        if (!declared.lacking_help[op].empty())
            notes.push_back("no help for " + list_of(declared.lacking_help[op], "and"));
        faulty += fault.empty() ? 0 : 1;
        report(fmt::format("{:5} {}{}", fault.empty() ? "ok" : "FAULT", declared.ops[op], fault));
        for (const std::string& note : notes) report("      " + note);
    }
    report(fmt::format("{} on {}: {} with faults", counted(declared.ops.size(), "op"),
                       counted(declared.networks.size(), "network"),
                       faulty == 0 ? "none" : format_count(faulty)));
    return faulty == 0;
}

}  // namespace muxflow::host
