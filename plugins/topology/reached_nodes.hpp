// ReachedNodes records which searches of a batch have reached each node. In a chain of snapshots
// they reach all nodes long before they reach all replicas, and can end there.
#pragma once

#include <span>

#include "topology/index_set.hpp"
#include "topology/search_graph.hpp"
#include "topology/search_set.hpp"

namespace muxflow::topology {

class ReachedNodes {
public:
    explicit ReachedNodes(const SearchGraph& graph)
        : graph_(graph), searches_(graph.nodes()), nodes_(graph.nodes()) {}

    /// Forgets the last batch. Each search has reached its own source.
    void start(std::span<const Index> sources) {
        for (const Index node : nodes_.take()) searches_[node] = {};
        open_ = {};
        for (std::size_t search = 0; search < sources.size(); ++search) {
            searches_[sources[search]].insert(search);
            nodes_.add(sources[search]);
            open_.insert(search);
        }
        next_check_ = graph_.vertices();
    }

    void add(Index node, const SearchSet& searches) {
        searches_[node].add(searches);
        nodes_.add(node);
    }
    const SearchSet& operator[](Index node) const { return searches_[node]; }
    std::span<const Index> list() { return nodes_.list(); }

    /// Tells whether the searches have worked enough since the last check to pay for another. With
    /// two replicas a node, little is left to save.
    bool worth_checking(std::size_t arcs_read) {
        if (arcs_read < next_check_ || graph_.replicas() / 2 <= graph_.nodes()) return false;
        next_check_ = arcs_read + arcs_read / 2;
        return true;
    }

    /// Returns the searches that may reach more nodes, since an arc in some layer leads from one
    /// that they have to one that they lack. It takes at most a pass over the arcs.
    const SearchSet& find_open_searches() {
        SearchSet lacking{};
        for (const SearchSet& searches : searches_) lacking.add(open_.without(searches));
        SearchSet closed = lacking;
        for (Index vertex = 0; vertex < graph_.replicas() && !closed.empty(); ++vertex) {
            const SearchSet& here = searches_[graph_.node_of(vertex)];
            for (const Index target : graph_.targets(vertex))
                closed = closed.without(here.without(searches_[graph_.node_of(target)]));
        }
        return open_ = lacking.without(closed);
    }

private:
    const SearchGraph& graph_;
    LargeVector<SearchSet> searches_;
    IndexSet nodes_;
    SearchSet open_{};
    std::size_t next_check_ = 0;
};

}  // namespace muxflow::topology
