// Global clustering, in its two meanings: the ratio of traces tr(S³)/tr(SFS), and the mean of the
// nodes' own coefficients. S is A without loops, and F = ones − I.
//
// Source: De Domenico and others (2013), "Mathematical formulation of multilayer networks".
// Cost: O(edges^1.5 + replicas) at worst; no matrix power is formed.
#include <muxflow/algorithms/clustering.hpp>
#include <muxflow/plugin.hpp>

namespace muxflow::global {
namespace {

void clustering(const Call& call) {
    const Clustering found = find_clustering(call, call.get<bool>("weighted"));
    call.table("summary").set_real("transitivity", found.transitivity);
    call.table("summary").set_real("mean_local", total(call, found.local) / call.network().nodes());
}

}  // namespace

Op clustering_op() {
    return {
        .name = "clustering",
        .help = "How often two steps from a replica can be closed by a third.",
        .run = clustering,
        .params = {Param::boolean(
            "weighted",
            "Whether a walk counts by the product of its weights, each over the largest.", false)},
        .tables =
            {Table("summary", Rows::one, "The whole network.")
                 .real("transitivity",
                       "Closed walks of three steps over the possible ones, in the supra-graph.")
                 .real("mean_local", "The mean of mesoscale.clustering.")},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::global
