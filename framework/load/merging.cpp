#include "load/merging.hpp"

#include "support/numbers.hpp"

namespace muxflow::host {
namespace {

Duplicates duplicates_rule(const std::string& name) {
    if (name == "max") return Duplicates::max;
    if (name == "first") return Duplicates::first;
    return name == "error" ? Duplicates::error : Duplicates::sum;
}

void report_merges(const MergeCounts& counts, Context& context) {
    if (counts.zero_weights > 0)
        context.note(fmt::format("{} of 0 gave no edge", counted(counts.zero_weights, "weight")));
    if (counts.repeats > 0)
        context.note(fmt::format("{} merged (duplicates = \"{}\")",
                                 counted(counts.repeats, "repeated row"),
                                 context.params.text("duplicates")));
    if (counts.both_ways > 0)
        context.note(fmt::format("{} listed both ways became one edge each",
                                 counted(counts.both_ways, "pair")));
    if (counts.unequal_ways > 0) {
        context.warn(
            fmt::format("{} listed both ways with different weights got their mean; if the two "
                        "directions differ, load the network as directed",
                        counted(counts.unequal_ways, "pair")));
    }
}

}  // namespace

ParamSpec duplicates_param() {
    return choice_param("duplicates", "How the weights of a repeated row combine.",
                        {"sum", "max", "first", "error"});
}

Network merge_edges(Frame frame, std::vector<EdgeBatch> batches, Context& context) {
    BuiltNetwork built = build_network(std::move(frame), std::move(batches),
                                       duplicates_rule(context.params.text("duplicates")));
    report_merges(built.counts, context);
    return std::move(built.network);
}

}  // namespace muxflow::host
