#include "op/merging.hpp"

#include "base/numbers.hpp"

namespace muxflow::host {
namespace {

Duplicates duplicates_rule(const std::string& name) {
    if (name == "max") return Duplicates::max;
    if (name == "first") return Duplicates::first;
    return name == "error" ? Duplicates::error : Duplicates::sum;
}

void report_merges(const MergeCounts& counts, const std::string& duplicates, Context& context) {
    if (counts.zero_weights > 0)
        context.note(fmt::format("{} of 0 gave no edge", counted(counts.zero_weights, "weight")));
    if (counts.repeats > 0)
        context.note(fmt::format("{} merged (duplicates = \"{}\")",
                                 counted(counts.repeats, "repeated row"), duplicates));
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

Network merge_edges(NetworkMetadata metadata, std::vector<EdgeBatch> batches, const Params& params,
                    Context& context) {
    const std::string& duplicates = params.text("duplicates");
    BuiltNetwork built =
        build_network(std::move(metadata), std::move(batches), duplicates_rule(duplicates));
    report_merges(built.counts, duplicates, context);
    return std::move(built.network);
}

Network merge_unplaced_edges(const NetworkMetadata& metadata, std::vector<EdgeBatch> batches,
                             const Params& params, Context& context) try {
    return merge_edges(metadata, std::move(batches), params, context);
} catch (const RepeatedEdge& repeated) {
    const ListedEdge& edge = repeated.edge;
    throw Error(
        "the edge from '{}' to '{}' in the layer '{}' is listed twice; remove one, or set "
        "duplicates to sum, max or first",
        printable((*metadata.nodes)[edge.source]), printable((*metadata.nodes)[edge.target]),
        printable((*metadata.layers)[edge.source_layer]));
}

}  // namespace muxflow::host
