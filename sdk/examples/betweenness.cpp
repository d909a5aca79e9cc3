// Multilayer betweenness: over all ordered pairs of other nodes, the share of their shortest paths
// that pass through a node. A path runs from any replica of one node to any replica of the other.
// Each edge and each change of layer is one step, and a visit counts once even if it changes layer.
//
// Source: Solé-Ribalta, De Domenico, Gómez and Arenas (2014), "Centrality rankings in multiplex
// networks"; the two passes are those of Brandes (2001).
// Cost: O(edges + replicas·L) for each node.
#include <algorithm>
#include <cmath>

#include <muxflow/plugin.hpp>

namespace {

using muxflow::Index;
using muxflow::Network;
using muxflow::no_index;

template <class Visit>
void for_each_step(const Network& network, Index from, Visit visit) {
    // The ties of categorical coupling are a rule, not entries, and a link along one adds no path.
    const bool has_clique = network.coupling().all_pairs > 0;
    network.for_each_arc(from, [&](Index to, double /*weight*/) {
        if (!has_clique || network.tie(from, to) == 0) visit(to);
    });
    for (Index layer = 0; has_clique && layer < network.layers(); ++layer) {
        const Index to = network.replica(layer, network.node_of(from));
        if (network.tie(from, to) > 0) visit(to);
    }
}

/// The shortest paths from one node.
class ShortestPaths {
public:
    ShortestPaths(const Network& network, Index source)
        : network_(network),
          source_(source),
          to_replica_(network.replicas()),
          to_node_(network.nodes()) {
        for (Index layer = 0; layer < network.layers(); ++layer)
            arrive(network.replica(layer, source), {0, 1});
        for (std::size_t next = 0; next < reached_.size();) {
            const Index from = reached_[next++];
            const Paths here = to_replica_[from];
            to_node_[network.node_of(from)].include(here);
            for_each_step(network, from, [&](Index to) {
                arrive(to, {here.length + 1, here.count});
            });
        }
    }

    /// Goes back from the farthest replica, and credits a node where paths leave it.
    void add_shares(std::vector<double>& scores) const {
        // The share of all targets' paths that one path up to this replica carries.
        std::vector<double> carried(network_.replicas());
        for (std::size_t place = reached_.size(); place-- > 0;) {
            const Index from = reached_[place];
            const Index node = network_.node_of(from);
            const Paths here = to_replica_[from];
            if (node == source_) break;
            if (here.length == to_node_[node].length) carried[from] = 1 / to_node_[node].count;
            for_each_step(network_, from, [&](Index to) {
                if (to_replica_[to].length != here.length + 1) return;
                carried[from] += carried[to];
                if (network_.node_of(to) != node) scores[node] += here.count * carried[to];
            });
        }
    }

private:
    struct Paths {
        Index length = no_index;
        double count = 0;

        /// They come by rising length.
        void include(Paths more) {
            if (more.length <= length) *this = {more.length, count + more.count};
            if (std::isinf(count))
                throw muxflow::Error(
                    "there are too many shortest paths to count; use a smaller network");
        }
    };

    void arrive(Index replica, Paths paths) {
        if (to_replica_[replica].length == no_index) reached_.push_back(replica);
        to_replica_[replica].include(paths);
    }

    const Network& network_;
    Index source_;
    std::vector<Paths> to_replica_;
    std::vector<Paths> to_node_;
    std::vector<Index> reached_;
};

void betweenness(const muxflow::Call& call) {
    const Network& network = call.network();
    // Blocks depend on the network alone and are added in order, so threads cannot change a digit.
    const auto block_scores = [&](std::size_t begin, std::size_t end) {
        std::vector<double> scores(network.nodes());
        for (auto source = static_cast<Index>(begin); source < end; ++source) {
            call.keep_going();
            ShortestPaths(network, source).add_shares(scores);
        }
        return scores;
    };
    const std::span<double> scores = call.table("nodes").reals("betweenness");
    std::ranges::fill(scores, 0.0);
    for (const auto& part :
         call.map_blocks(network.nodes(), network.nodes() / 64 + 1, block_scores))
        std::ranges::transform(scores, part, scores.begin(), std::plus{});
}

}  // namespace

MUXFLOW_PLUGIN(
    "betweenness", "1.0", "An example in C++.",
    muxflow::Op{.name = "nodes",
                .help = "How many shortest paths between other nodes pass through a node.",
                .run = betweenness,
                .tables = {muxflow::Table("nodes", muxflow::Rows::nodes, "One row a node.")
                               .real("betweenness", "Over ordered pairs; weights are ignored.")}})
