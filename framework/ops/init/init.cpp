#include "ops/init/init.hpp"

#include <sstream>

#include "base/numbers.hpp"
#include "op/direct_call.hpp"
#include "ops/init/recognise.hpp"

namespace muxflow::host {
namespace {

/// Guesses from the network as it is listed.
Guess guess_direction(const Network& listed) {
    const Network reverse = listed.transposed();
    std::uint64_t arcs = 0;
    std::uint64_t returned = 0;
    std::uint64_t returned_equal = 0;
    for (Index row = 0; row < listed.replicas(); ++row) {
        for_each_in_either(listed.intralayer(), reverse.intralayer(), row,
                           [&](Index other, double there, double back) {
                               if (there == 0 || other == row % listed.nodes()) return;
                               ++arcs;
                               returned += back > 0 ? 1 : 0;
                               returned_equal += back == there ? 1 : 0;
                           });
    }
    const std::string caution = "Check this: the file does not say, and it changes every result.\n";
    if (returned == 0)
        return {"directed",
                {false},
                caution + "No pair is listed both ways, as is usual in an undirected list."};
    if (returned_equal == arcs)
        return {
            "directed", {false}, caution + "Every pair is listed both ways with the same weight."};
    return {"directed",
            {true},
            caution + fmt::format("Of {}, {} also stand the other way round. If the edges have no "
                                  "direction,\nas between proteins that bind, write false.",
                                  counted(arcs, "edge"), format_count(returned))};
}

std::string load_step_text(const std::vector<Guess>& guesses) {
    std::string text = "[load.net]\n";
    for (const Guess& guess : guesses) {
        std::istringstream lines(guess.why);
        for (std::string line; std::getline(lines, line);)
            text += "# " + printable(line, 200) + "\n";
        text += guess.name + " = ";
        const std::string value = to_toml(guess.value);
        for (std::size_t at = 0; at < value.size(); ++at)
            text += value.substr(at, 2) == "${" ? "$$" : value.substr(at, 1);
        text += "\n";
    }
    return text;
}

std::string analysis_text(const Network& network) {
    const bool couple = network.layers() > 1 && network.interlayer().entries() == 0 &&
                        network.coupling().kind == Coupling::Kind::none;
    std::string text;
    if (couple) {
        text = R"(
# Nothing joins the layers, so this couples the replicas of each node. For layers
# in a sequence use "ordered", and for points in time "temporal".
[transform.coupled]
op = "couple"
input = "net"
kind = "categorical"
omega = 1.0
)";
    } else if (network.layers() > 1) {
        text = "\n# The file joins the layers itself, so there is no \"couple\" step.\n";
    }
    return text + fmt::format(R"(
[metric.summary]
op = "global.summary"
input = "net"

# 'muxflow ops' lists the other metrics.
[metric.rank]
op = "versatility.pagerank"
input = "{}"

[export.all]
op = "tables"

[export.report]
op = "report"
)",
                              couple ? "coupled" : "net");
}

}  // namespace

std::string starter_pipeline(const Names& files, const Catalogue& catalogue) {
    std::vector<std::filesystem::path> paths;
    for (const std::string& file : files) {
        std::error_code ignored;
        if (std::filesystem::is_directory(file, ignored))
            throw UsageError("'{}' is a folder; name the files in it, as with {}",
                             printable(file, 300),
                             printable((std::filesystem::path(file) / "*").string(), 300));
        if (!std::filesystem::is_regular_file(file, ignored))
            throw UsageError("there is no file '{}'; name the files that hold the network",
                             printable(file, 300));
        paths.push_back(std::filesystem::canonical(std::filesystem::absolute(file).parent_path()) /
                        std::filesystem::path(file).filename());
    }
    auto [loader, guesses] = recognise(paths, catalogue);
    const Op& op = *loader;
    const bool asks_direction =
        find_named(op.params, "directed") != nullptr && find_named(guesses, "directed") == nullptr;
    Arguments arguments;
    for (const Guess& guess : guesses) arguments.params.push_back({guess.name, guess.value});
    if (asks_direction) arguments.params.push_back({"directed", {true}});
    const Network network = *call_op(op, std::move(arguments)).result.network;
    if (asks_direction) guesses.push_back(guess_direction(network));
    guesses.insert(guesses.begin(), {"op", {op.name}});
    return fmt::format("# {} in {}. Save this as study.toml, then: muxflow run study.toml\n\n{}{}",
                       counted(network.nodes(), "node"), counted(network.layers(), "layer"),
                       load_step_text(guesses), analysis_text(network));
}

}  // namespace muxflow::host
