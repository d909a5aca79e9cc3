// In a loader's last step, listed edges become a network, and the user learns what was merged.
#pragma once

#include "data/network/builder.hpp"
#include "op/context.hpp"

namespace muxflow::host {

/// Returns the parameters `duplicates`, `both_ways` and `negative`.
std::vector<ParamSpec> merging_params(const char* duplicates = "sum");

/// If this is false, the loader must refuse a negative weight, with its place and negative_cure.
bool allows_negative(const Params& params);
inline constexpr std::string_view negative_cure = R"(set negative = "drop", "absolute" or "only")";

/// Reads those parameters, of which any may be missing, and may throw RepeatedEdge. `usual` is the
/// format's own meaning of a pair that stands both ways.
Network merge_edges(NetworkMetadata metadata, std::vector<EdgeBatch> batches, const Params& params,
                    Context& context, BothWays usual = BothWays::mean);

/// This form is for edges that have no line in a file, and names a repeated one by its labels.
Network merge_unplaced_edges(const NetworkMetadata& metadata, std::vector<EdgeBatch> batches,
                             const Params& params, Context& context,
                             BothWays usual = BothWays::mean);

}  // namespace muxflow::host
