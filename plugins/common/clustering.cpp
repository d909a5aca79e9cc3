// S = E + X + C: edges, crossings (links, and ties between neighbouring layers) and the cliques of
// categorical coupling. Walks of three edges are triangles, found by intersecting neighbours in
// degree order, in O(edges^1.5). Every other closed walk has a step between layers, and those are
// summed in linear time with the cliques taken as wholes.
#include "common/clustering.hpp"

#include "common/cliques.hpp"
#include "common/lists.hpp"
#include "common/rows.hpp"
#include "common/sparse_map.hpp"

namespace muxflow {
namespace {

double largest_entry(const Call& call, const std::vector<Index>& cliques) {
    const Network& network = call.network();
    const double omega = network.coupling().all_pairs;
    const auto largest_in = [&](std::size_t begin, std::size_t end) {
        double largest = 0;
        for (auto from = static_cast<Index>(begin); from < end; ++from) {
            if (cliques[network.node_of(from)] > 1) largest = std::max(largest, omega);
            network.for_each_arc(from, [&](Index to, double weight) {
                if (to != from)
                    largest = std::max(largest, weight + (omega > 0 ? network.tie(from, to) : 0));
            });
        }
        return largest;
    };
    return std::ranges::max(call.map_blocks(network.replicas(), row_grain, largest_in));
}

/// The three parts of S, or of its transpose.
class WalkMatrix {
public:
    /// `unit` is the weight that counts as 1; 0 to count every entry so.
    WalkMatrix(const Network& network, double unit) : network_(network), unit_(unit) {}

    const Network& network() const { return network_; }
    double value(double weight) const { return unit_ > 0 ? weight / unit_ : (weight > 0 ? 1 : 0); }
    double clique_weight() const { return value(network_.coupling().all_pairs); }

    template <class Visit>
    void for_each_edge(Index from, Visit visit) const {
        network_.for_each_edge(from, [&](Index to, double weight) {
            if (to != from) visit(to, value(weight));
        });
    }

    template <class Visit>
    void for_each_crossing(Index from, Visit visit) const {
        network_.for_each_crossing(
            from, [&](Index to, double weight) { visit(to, crossing_value(from, to, weight)); });
    }

    double edge(Index from, Index to) const {
        const bool possible = from != to && network_.layer_of(from) == network_.layer_of(to);
        return possible ? value(network_.edges()[from].weight_to(network_.node_of(to))) : 0;
    }

    double crossing(Index from, Index to) const {
        return crossing_value(from, to,
                              network_.links()[from].weight_to(to) +
                                  (clique_weight() > 0 ? 0 : network_.tie(from, to)));
    }

    double clique(Index from, Index to) const {
        return clique_weight() > 0 ? value(network_.tie(from, to)) : 0;
    }

private:
    /// In the support, a link along a clique's tie adds nothing.
    double crossing_value(Index from, Index to, double weight) const {
        return unit_ == 0 && clique(from, to) > 0 ? 0 : value(weight);
    }

    Network network_;
    double unit_;
};

/// (E³)[r,r] for each replica.
class Triangles {
public:
    Triangles(const Call& call, const WalkMatrix& out, const WalkMatrix& in)
        : call_(call), out_(out), in_(in), nodes_(out.network().nodes()) {}

    Vector count() const {
        Vector walks(out_.network().replicas());
        PerWorker<std::vector<Index>> places(call_);
        call_.for_each(out_.network().layers(), 1, [&](Index layer) {
            const Index first = layer * nodes_;
            const Lists<Neighbour> higher = orient(first);
            call_.for_blocks(nodes_, 256, [&](std::size_t begin, std::size_t end) {
                std::vector<Neighbour> neighbours;
                for (auto node = static_cast<Index>(begin); node < end; ++node) {
                    neighbours.clear();
                    for_each_neighbour(
                        first, node, [&](const Neighbour& other) { neighbours.push_back(other); });
                    walks[first + node] =
                        walks_through(neighbours, higher, places.local(nodes_, no_index));
                }
            });
        });
        return walks;
    }

private:
    struct Neighbour {
        Index node;
        double there;
        double back;
    };

    template <class Visit>
    void for_each_neighbour(Index first, Index node, Visit visit) const {
        for_each_in_either(out_.network().edges()[first + node],
                           in_.network().edges()[first + node],
                           [&](Index other, double there, double back) {
                               if (other != node)
                                   visit(Neighbour{other, out_.value(there), out_.value(back)});
                           });
    }

    /// Each pair stands with its end of lower degree, so no list is longer than √(2·edges).
    Lists<Neighbour> orient(Index first) const {
        std::vector<std::size_t> degrees(nodes_);
        for (Index node = 0; node < nodes_; ++node)
            degrees[node] = out_.network().edges()[first + node].size() +
                            in_.network().edges()[first + node].size();
        Lists<Neighbour> higher;
        for (Index node = 0; node < nodes_; ++node) {
            for_each_neighbour(first, node, [&](const Neighbour& other) {
                if (std::pair(degrees[node], node) < std::pair(degrees[other.node], other.node))
                    higher.add(other);
            });
            higher.close();
        }
        return higher;
    }

    static double walks_through(const std::vector<Neighbour>& neighbours,
                                const Lists<Neighbour>& higher, std::vector<Index>& places) {
        for (Index place = 0; place < neighbours.size(); ++place)
            places[neighbours[place].node] = place;
        double walks = 0;
        for (const Neighbour& first : neighbours) {
            for (const Neighbour& across : higher[first.node]) {
                if (places[across.node] == no_index) continue;
                const Neighbour& second = neighbours[places[across.node]];
                walks += first.there * across.there * second.back +
                         second.there * across.back * first.back;
            }
        }
        for (const Neighbour& neighbour : neighbours) places[neighbour.node] = no_index;
        return walks;
    }

    const Call& call_;
    const WalkMatrix& out_;
    const WalkMatrix& in_;
    Index nodes_;
};

/// Walks of three steps: those along S, and those whose middle step may join any two replicas.
struct Walks {
    double closed = 0;
    double possible = 0;

    double ratio() const { return possible > 0 ? closed / possible : 0; }
};

/// The walks from any replica of a node to any other, triangles aside. With u the weight of first
/// steps to each replica and v that of last steps from it, they are uᵀSv and uᵀFv.
class NodeWalks {
public:
    NodeWalks(const WalkMatrix& out, const WalkMatrix& in, const std::vector<Index>& cliques)
        : out_(out), in_(in), cliques_(cliques) {}

    Walks count(Index node) {
        gather(node);
        const Network& network = out_.network();
        Walks walks;
        for (const auto& [replica, ends] : ends_.entries()) {
            const Ends& here = ends;
            const double u = here.first_edge + here.first_other;
            walks.possible += u * (all_last_ - here.last());
            if (in_clique(network, replica))
                walks.closed += u * out_.clique_weight() *
                                (last_in_clique_.get(network.node_of(replica)) - here.last());
            if (u > 0)
                out_.for_each_crossing(replica, [&](Index to, double step) {
                    walks.closed += u * step * ends_.get(to).last();
                });
            if (here.first_other > 0)
                out_.for_each_edge(replica, [&](Index to, double step) {
                    walks.closed += here.first_other * step * ends_.get(to).last();
                });
            if (here.last_other > 0)
                in_.for_each_edge(replica, [&](Index from, double step) {
                    walks.closed += ends_.get(from).first_edge * step * here.last_other;
                });
        }
        return walks;
    }

private:
    struct Ends {
        double first_edge = 0;
        double first_other = 0;
        double last_edge = 0;
        double last_other = 0;

        double last() const { return last_edge + last_other; }
    };

    void gather(Index node) {
        const Network& network = out_.network();
        ends_.clear();
        for (Index layer = 0; layer < network.layers(); ++layer) {
            const Index own = network.replica(layer, node);
            out_.for_each_edge(own, [&](Index to, double step) { ends_[to].first_edge += step; });
            in_.for_each_edge(own, [&](Index from, double step) { ends_[from].last_edge += step; });
            out_.for_each_crossing(own,
                                   [&](Index to, double step) { ends_[to].first_other += step; });
            in_.for_each_crossing(own,
                                  [&](Index from, double step) { ends_[from].last_other += step; });
            if (!in_clique(network, own)) continue;
            const double ties = out_.clique_weight() * (cliques_[node] - 1);
            ends_[own].first_other += ties;
            ends_[own].last_other += ties;
        }
        last_in_clique_.clear();
        all_last_ = 0;
        for (const auto& [replica, ends] : ends_.entries()) {
            all_last_ += ends.last();
            if (in_clique(network, replica))
                last_in_clique_[network.node_of(replica)] += ends.last();
        }
    }

    const WalkMatrix& out_;
    const WalkMatrix& in_;
    const std::vector<Index>& cliques_;
    SparseMap<Ends> ends_;
    SparseMap<double> last_in_clique_;
    double all_last_ = 0;
};

/// One replica's part of tr(S³) − tr(E³), and its entry of SFS. A trace does not change when a
/// walk starts at another of its steps, so each mixed walk is counted from a crossing, three times.
Walks trace_terms(const WalkMatrix& out, const WalkMatrix& in, Index replica, double clique) {
    const Network& network = out.network();
    const double omega = in_clique(network, replica) ? out.clique_weight() : 0;
    Walks walks{omega * omega * omega * (clique - 1) * (clique - 2), 0};
    double leaving = omega * (clique - 1);
    double arriving = leaving;
    double returning = omega * leaving;
    out.for_each_edge(replica, [&](Index to, double step) {
        leaving += step;
        returning += step * in.edge(replica, to);
    });
    out.for_each_crossing(replica, [&](Index second, double step) {
        leaving += step;
        returning += step * (out.crossing(second, replica) + out.clique(second, replica));
        out.for_each_crossing(second, [&](Index third, double next) {
            walks.closed += step * next *
                            (3 * out.edge(third, replica) + out.crossing(third, replica) +
                             3 * out.clique(third, replica));
        });
        const Index back_home = network.replica(network.layer_of(replica), network.node_of(second));
        const Index own_abroad =
            network.replica(network.layer_of(second), network.node_of(replica));
        walks.closed += 3 * step *
                        (out.clique(second, back_home) * out.edge(back_home, replica) +
                         out.edge(second, own_abroad) * out.clique(own_abroad, replica) +
                         out.clique(second, replica) * omega * (clique - 2));
    });
    in.for_each_edge(replica, [&](Index /*from*/, double step) { arriving += step; });
    in.for_each_crossing(replica, [&](Index from, double step) {
        arriving += step;
        returning += out.clique(replica, from) * step;
    });
    // With one neighbour nothing is possible, and rounding must not say otherwise.
    walks.possible =
        leaving * arriving > returning * (1 + 1e-14) ? leaving * arriving - returning : 0;
    return walks;
}

}  // namespace

Clustering find_clustering(const Call& call) {
    const Network& network = call.network();
    const std::vector<Index> cliques = clique_sizes(network);
    const double unit = call.get<bool>("weighted") ? largest_entry(call, cliques) : 0;
    const WalkMatrix out(network, unit);
    const WalkMatrix in(call.transposed(), unit);
    const Vector triangles = Triangles(call, out, in).count();

    Clustering clustering{Vector(network.nodes())};
    const auto count_block = [&](std::size_t begin, std::size_t end) {
        NodeWalks node_walks(out, in, cliques);
        Walks traces;
        for (auto node = static_cast<Index>(begin); node < end; ++node) {
            Walks walks = node_walks.count(node);
            for (Index layer = 0; layer < network.layers(); ++layer) {
                const Index replica = network.replica(layer, node);
                const Walks terms = trace_terms(out, in, replica, cliques[node]);
                walks.closed += triangles[replica];
                traces = {traces.closed + terms.closed + triangles[replica],
                          traces.possible + terms.possible};
            }
            clustering.local[node] = walks.ratio();
        }
        return traces;
    };
    Walks traces;
    for (const Walks& part : call.map_blocks(network.nodes(), 256, count_block))
        traces = {traces.closed + part.closed, traces.possible + part.possible};
    clustering.transitivity = traces.ratio();
    return clustering;
}

}  // namespace muxflow
