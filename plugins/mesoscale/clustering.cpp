// Local clustering: Σ(S³)[ia,ib] / Σ(SFS)[ia,ib] over all layers a and b, which is the share of
// two-step detours from a node back to itself that a middle step closes; 0 where there are none. S
// is A without loops, and F = ones − I.
//
// Source: De Domenico and others (2013), "Mathematical formulation of multilayer networks".
// Cost: O(edges^1.5 + replicas) at worst; no matrix power is formed.
#include <muxflow/algorithms/clustering.hpp>
#include <muxflow/plugin.hpp>

namespace muxflow::mesoscale {
namespace {

void clustering(const Call& call) {
    std::ranges::copy(find_clustering(call, call.get<bool>("weighted")).local,
                      call.table("nodes").reals("clustering").begin());
}

}  // namespace

Op clustering_op() {
    return {
        .name = "clustering",
        .help = "How closely a node's neighbours, in all layers, are connected to each other.",
        .run = clustering,
        .params = {Param::boolean(
            "weighted",
            "Whether a walk counts by the product of its weights, each over the largest.", false)},
        .tables = {Table("nodes", Rows::nodes, "One row a node.")
                       .real("clustering", "Closed walks of three steps over the possible ones.")},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::mesoscale
