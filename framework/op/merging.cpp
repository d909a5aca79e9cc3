#include "op/merging.hpp"

#include "base/numbers.hpp"
#include "op/plausibility.hpp"

namespace muxflow::host {
namespace {

Duplicates duplicates_rule(const std::string& name) {
    if (name == "max") return Duplicates::max;
    if (name == "first") return Duplicates::first;
    if (name == "last") return Duplicates::last;
    return name == "error" ? Duplicates::error : Duplicates::sum;
}

BothWays both_ways_rule(const std::string& name) {
    if (name == "sum") return BothWays::sum;
    return name == "max" ? BothWays::max : BothWays::mean;
}

/// Returns the number of weights that it has set to 0.
std::uint64_t apply_sign_rule(const std::string& rule, std::vector<EdgeBatch>& batches,
                              Context& context) {
    SignCounts& signs = context.signs;
    const bool absolute = rule == "absolute";
    const double kept_sign = rule == "only" ? -1 : 1;
    for (EdgeBatch& batch : batches) {
        batch.weights().resize(batch.edges().size(), 1.0);
        for (double& weight : batch.weights()) {
            signs = {signs.negative + (weight < 0 ? 1 : 0), signs.positive + (weight > 0 ? 1 : 0)};
            weight = absolute ? std::abs(weight) : std::max(kept_sign * weight, 0.0);
        }
    }
    if (rule == "only" && signs.negative == 0)
        context.warn(
            "no weight is negative, so negative = \"only\" leaves no edge; check which column is "
            "the weight");
    if (signs.negative == 0) return rule == "only" ? signs.positive : 0;
    if (rule == "only") {
        context.note(fmt::format("kept {} as their absolute values, and dropped {}",
                                 counted(signs.negative, "negative weight"),
                                 counted(signs.positive, "positive one")));
        return signs.positive;
    }
    context.note(fmt::format("{} {}", rule == "drop" ? "dropped" : "took the absolute value of",
                             counted(signs.negative, "negative weight")));
    return rule == "drop" ? signs.negative : 0;
}

void report_merges(const MergeCounts& counts, const std::string& duplicates, bool mean_by_default,
                   Context& context) {
    if (counts.zero_weights > 0)
        context.note(fmt::format("{} of 0 gave no edge", counted(counts.zero_weights, "weight")));
    if (counts.repeats > 0)
        context.note(fmt::format("{} merged (duplicates = \"{}\")",
                                 counted(counts.repeats, "repeated row"), duplicates));
    if (counts.both_ways > 0)
        context.note(fmt::format("{} listed both ways became one edge each",
                                 counted(counts.both_ways, "pair")));
    if (counts.both_ways > 0 && mean_by_default && context.params.find("window") != nullptr) {
        context.warn(
            fmt::format("{} listed both ways within a window got the mean of the two; to count all "
                        "contacts, set both_ways = \"sum\"",
                        counted(counts.both_ways, "pair")));
    } else if (counts.unequal_ways > 0 && mean_by_default) {
        context.warn(fmt::format(
            "{} listed both ways with different weights got their mean; if the two "
            "directions differ, load the network as directed, or set both_ways to mean, sum or max",
            counted(counts.unequal_ways, "pair")));
    }
}

}  // namespace

std::vector<ParamSpec> merging_params(const char* duplicates) {
    return {{.name = "duplicates",
             .help = "How the weights of a repeated edge combine.",
             .default_value = {duplicates},
             .choices = {"sum", "max", "first", "last", "error"}},
            {.name = "both_ways",
             .help = "How the weights of an undirected pair that stands both ways combine. Left "
                     "out: as the format has it, else the mean.",
             .choices = {"mean", "sum", "max"}},
            choice_param("negative",
                         "What a negative weight means. only keeps the negative edges alone, by "
                         "their absolute values.",
                         {"error", "drop", "absolute", "only"})};
}

bool allows_negative(const Params& params) {
    const auto* rule = params.find<std::string>("negative");
    return rule != nullptr && *rule != "error";
}

Network merge_edges(NetworkMetadata metadata, std::vector<EdgeBatch> batches, const Params& params,
                    Context& context, BothWays usual) {
    const std::string duplicates =
        params.find("duplicates") != nullptr ? params.text("duplicates") : "sum";
    const auto* both_ways = params.find<std::string>("both_ways");
    warn_if_weights_are_times(batches, context);
    const std::uint64_t dropped =
        allows_negative(params) ? apply_sign_rule(params.text("negative"), batches, context) : 0;
    BuiltNetwork built =
        build_network(std::move(metadata), std::move(batches), duplicates_rule(duplicates),
                      both_ways != nullptr ? both_ways_rule(*both_ways) : usual);
    built.counts.zero_weights -= dropped;
    report_merges(built.counts, duplicates, both_ways == nullptr && usual == BothWays::mean,
                  context);
    warn_if_layers_are_tiny(built.network, params.find("window") != nullptr, context);
    return std::move(built.network);
}

Network merge_unplaced_edges(const NetworkMetadata& metadata, std::vector<EdgeBatch> batches,
                             const Params& params, Context& context, BothWays usual) try {
    return merge_edges(metadata, std::move(batches), params, context, usual);
} catch (const RepeatedEdge& repeated) {
    const ListedEdge& edge = repeated.edge;
    throw Error(
        "the edge from '{}' to '{}' in the layer '{}' is listed twice; remove one, or set "
        "duplicates to sum, max or first",
        printable((*metadata.nodes)[edge.source]), printable((*metadata.nodes)[edge.target]),
        printable((*metadata.layers)[edge.source_layer]));
}

}  // namespace muxflow::host
