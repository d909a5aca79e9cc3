// The multislice modularity of a given partition; multislice.hpp has the formula.
//
// Source: Mucha, Richardson, Macon, Porter and Onnela (2010).
// Cost: O(edges + replicas).
#include <map>

#include <fmt/format.h>
#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/cliques.hpp>

#include "mesoscale/multislice.hpp"

namespace muxflow::mesoscale {
namespace {

/// Returns a number for each row's community, be it text or a number, or no_index for an empty
/// cell.
std::vector<Index> community_codes(const InputTable& table) {
    const InputColumn column =
        !table.find("community") && table.find("block") ? table["block"] : table["community"];
    if (!column.numeric()) return {column.indices().begin(), column.indices().end()};
    std::map<double, Index> numbers;
    std::vector<Index> codes(table.rows(), no_index);
    for (std::size_t row = 0; row < codes.size(); ++row) {
        if (!std::isnan(column.number(row)))
            codes[row] = numbers.emplace(column.number(row), numbers.size()).first->second;
    }
    return codes;
}

std::vector<Index> read_partition(const Call& call, const Network& network) {
    const auto table = call.get<InputTable>("partition");
    const std::vector<Index> codes = community_codes(table);
    const auto nodes = table["node"].indices();
    const auto layers = table.find("layer");
    const auto name = [&](Index replica) {
        return fmt::format(
            "the node '{}'{}", call.node_label(network.node_of(replica)),
            layers ? fmt::format(" in the layer '{}'", call.layer_label(network.layer_of(replica)))
                   : "");
    };
    std::vector<Index> community_of(network.replicas(), no_index);
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const Index first = layers ? layers->indices()[row] : 0;
        for (Index layer = first; layer < (layers ? first + 1 : network.layers()); ++layer) {
            Index& community = community_of[network.replica(layer, nodes[row])];
            if (community != no_index && community != codes[row])
                throw Error(fmt::format("the partition puts {} in two communities; keep one row",
                                        name(network.replica(layer, nodes[row]))));
            community = codes[row];
        }
    }
    // A replica that nothing touches may be left out.
    for (Index replica = 0; replica < network.replicas(); ++replica) {
        if (community_of[replica] != no_index) continue;
        bool touched = next_in_clique(network, replica) != no_index;
        network.for_each_sparse_arc(replica,
                                    [&](Index /*other*/, double /*weight*/) { touched = true; });
        if (touched)
            throw Error(fmt::format(
                "the partition has no community for {}; add it{}", name(replica),
                layers && !network.present(replica) ? ", or couple with replicas = \"present\""
                                                    : ""));
    }
    return community_of;
}

void modularity(const Call& call) {
    const Multislice multislice(call, resolutions(call));
    call.table("summary").set_real(
        "modularity", multislice.modularity(read_partition(call, multislice.network())));
}

}  // namespace

Op modularity_op() {
    return {
        .name = "modularity",
        .help = "Scores a given partition by multislice modularity.",
        .run = modularity,
        .params = {Param::table("partition",
                                "Columns node and community (or block), and layer unless a node's "
                                "replicas all share one.")
                       .required(),
                   resolution_param()},
        .tables =
            {Table("summary", Rows::one, "The partition's score.")
                 .real("modularity",
                       "The weight inside communities beyond chance, as a share of all weight.")},
        .takes_pair_coupling = true};
}

}  // namespace muxflow::mesoscale
