// A tally runs a batch of searches, and sums the distances between nodes that they find. One counts
// steps, and one adds lengths. A search reaches a node with the nearest of its replicas.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include <muxflow/toolkit/vectors.hpp>

#include "topology/breadth_first.hpp"
#include "topology/label_correcting.hpp"
#include "topology/reached_nodes.hpp"

namespace muxflow::topology {

/// These sums run over the pairs that a path joins.
struct PathSums {
    double pairs = 0;
    double length = 0;
    double inverse = 0;

    static PathSums of(double count, double distance) {
        return {count, count * distance, count / distance};
    }
    void add(const PathSums& more) {
        *this = {pairs + more.pairs, length + more.length, inverse + more.inverse};
    }
};

/// A node has its Σ 1/d, and for a sample its Σ 1/d².
struct NodeSums {
    double inverse = 0;
    double squares = 0;

    void add(const NodeSums& more) { *this = {inverse + more.inverse, squares + more.squares}; }
};

struct BatchTotals {
    std::vector<std::pair<Index, NodeSums>> by_node;
    std::vector<PathSums> by_source;  ///< Only a sample has these.
    PathSums all;
    double longest = 0;
};

/// These columns of the table of pairs are empty unless it is asked for. A pair's row is node ·
/// sources + the source's place among them.
struct PairCells {
    std::span<const Index> sources;
    Out distance;
    Out similarity;
};

struct TallyRequest {
    const Call& call;
    const SearchGraph& graph;
    bool sampled;
    PairCells pairs;
};

class StepTally {
public:
    using Search = BreadthFirstSearch;

    explicit StepTally(const TallyRequest& request);
    BatchTotals run(std::span<const Index> sources);

private:
    void count_frontier(double distance, std::span<const std::size_t> columns, BatchTotals& totals);

    const TallyRequest& request_;
    Search search_;
    ReachedNodes reached_;
    std::vector<NodeSums> sums_;
};

class LengthTally {
public:
    using Search = LabelCorrectingSearch;

    explicit LengthTally(const TallyRequest& request);
    BatchTotals run(std::span<const Index> sources);

private:
    void nearest_replica(Index node, Lanes& distances) const;
    std::span<const Index> list_nodes();
    double distance_bound();
    void sum_distances(std::span<const Index> nodes, std::span<const std::size_t> columns,
                       BatchTotals& totals) const;

    const TallyRequest& request_;
    Search search_;
    ReachedNodes reached_;
};

}  // namespace muxflow::topology
