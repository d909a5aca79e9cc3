// A node's neighbourhood: how many other nodes its edges lead to, in any layer. Its redundancy is
// the share of those edges that lead to a neighbour which another layer reaches already.
//
// Source: Berlingerio and others (2011), "Foundations of multidimensional network analysis".
// Cost: O(edges · log(degree) + replicas).
#include <algorithm>

#include <muxflow/plugin.hpp>

namespace {

void neighbourhood(const muxflow::Call& call) {
    const muxflow::Network& network = call.network();
    const auto least_weight = call.get<double>("least_weight");
    const std::span<std::int64_t> neighbours = call.table("nodes").integers("neighbours");
    const std::span<double> redundancy = call.table("nodes").reals("redundancy");

    // On all threads, in blocks of 256 nodes.
    call.for_each(network.nodes(), 256, [&](muxflow::Index node) {
        std::vector<muxflow::Index> ends;
        for (muxflow::Index layer = 0; layer < network.layers(); ++layer) {
            const muxflow::Row row = network.intralayer()[network.replica(layer, node)];
            for (std::size_t k = 0; k < row.size(); ++k) {
                if (row.targets[k] != node && row.weight(k) >= least_weight)
                    ends.push_back(row.targets[k]);
            }
        }
        std::sort(ends.begin(), ends.end());
        neighbours[node] = std::unique(ends.begin(), ends.end()) - ends.begin();
        // A cell that is not written stays empty.
        if (!ends.empty())
            redundancy[node] =
                1 - static_cast<double>(neighbours[node]) / static_cast<double>(ends.size());
    });
}

muxflow::Op neighbourhood_op() {
    return {
        .name = "neighbourhood",
        .help = "How many nodes a node reaches over all layers, and how much the layers repeat.",
        .run = neighbourhood,
        .params = {muxflow::Param::real("least_weight", "Lighter edges do not count.")
                       .default_value(0)
                       .at_least(0)},
        .tables = {muxflow::Table("nodes", muxflow::Rows::nodes, "One row a node.")
                       .integer("neighbours", "The distinct nodes that its edges lead to.")
                       .real("redundancy", "1 - neighbours / edges; empty without edges.")}};
}

}  // namespace

MUXFLOW_PLUGIN("myplugin", "0.1.0", "Metrics of a node's neighbourhood.", neighbourhood_op())
