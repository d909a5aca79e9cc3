// This header computes the local clustering coefficients and the transitivity of the supra-graph
// (De Domenico and others, 2013).
//
// S is A without loops: its support or, if weighted, A over its largest entry. F = ones − I. S is
// the sum of intralayer edges E, sparse interlayer arcs X and the cliques C of categorical
// coupling. Closed walks within E are triangles, which take O(edges^1.5). Every other closed walk
// has an interlayer step, and those are summed in linear time with each clique taken as a whole.
#pragma once

#include <muxflow/algorithms/triangles.hpp>
#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/bitmap.hpp>
#include <muxflow/toolkit/cliques.hpp>
#include <muxflow/toolkit/sparse_map.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow {

/// A Clustering holds the local and the global clustering coefficients.
struct Clustering {
    /// Node i has Σ(S³)[ia,ib] / Σ(SFS)[ia,ib] over all layers a and b, or 0 if the divisor is 0.
    Vector local;
    /// The transitivity is tr(S³)/tr(SFS), or 0 if the divisor is 0.
    double transitivity = 0;
};

namespace detail {

inline double largest_entry(const Call& call, const std::vector<Index>& cliques) {
    const Network& network = call.network();
    const double omega = network.coupling().all_pairs;
    const auto largest_in = [&](std::size_t begin, std::size_t end) {
        double largest = 0;
        for (auto from = static_cast<Index>(begin); from < end; ++from) {
            if (cliques[network.node_of(from)] > 1) largest = std::max(largest, omega);
            network.for_each_sparse_arc(from, [&](Index to, double weight) {
                if (to != from)
                    largest = std::max(
                        largest, weight + (omega > 0 ? network.coupling_weight(from, to) : 0));
            });
        }
        return largest;
    };
    return std::ranges::max(call.map_blocks(network.replicas(), row_grain, largest_in));
}

/// Walks counts walks of three steps: closed ones follow S, and in possible ones the middle step
/// may join any two replicas.
struct Walks {
    double closed = 0;
    double possible = 0;

    double ratio() const { return possible > 0 ? closed / possible : 0; }
};

/// Counts the walks from any replica of a node to any other, triangles aside. With u the weight of
/// first steps to each replica and v that of last steps from it, they are uᵀSv and uᵀFv.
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
                out_.for_each_sparse_interlayer_arc(replica, [&](Index to, double step) {
                    walks.closed += u * step * ends_.get(to).last();
                });
            if (here.first_other > 0)
                out_.for_each_intralayer_arc(replica, [&](Index to, double step) {
                    walks.closed += here.first_other * step * ends_.get(to).last();
                });
            if (here.last_other > 0)
                in_.for_each_intralayer_arc(replica, [&](Index from, double step) {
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
            out_.for_each_intralayer_arc(
                own, [&](Index to, double step) { ends_[to].first_edge += step; });
            in_.for_each_intralayer_arc(
                own, [&](Index from, double step) { ends_[from].last_edge += step; });
            out_.for_each_sparse_interlayer_arc(
                own, [&](Index to, double step) { ends_[to].first_other += step; });
            in_.for_each_sparse_interlayer_arc(
                own, [&](Index from, double step) { ends_[from].last_other += step; });
            if (!in_clique(network, own)) continue;
            const double coupling = out_.clique_weight() * (cliques_[node] - 1);
            ends_[own].first_other += coupling;
            ends_[own].last_other += coupling;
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

/// These sums run over a replica's intralayer edges.
struct EdgeSums {
    double leaving = 0;
    double arriving = 0;
    double returning = 0;  ///< These walks go to a neighbour and straight back.

    EdgeSums(const WalkMatrix& out, const WalkMatrix& in, Index replica) {
        if (out.is_plain()) {
            const Row row = out.network().intralayer()[replica];
            const bool loop = row.contains(out.network().node_of(replica));
            leaving = arriving = returning = static_cast<double>(row.size() - (loop ? 1 : 0));
            return;
        }
        for_each_edge_pair(out, in, replica, [&](Index /*other*/, EdgeSteps steps) {
            leaving += steps.there;
            arriving += steps.back;
            returning += steps.there * steps.back;
        });
    }
};

/// Does the work of NodeWalks where only cliques join the layers. Then every term has a closed
/// form, but for the walks through a neighbour that the node has in several layers.
class MultiplexWalks {
public:
    MultiplexWalks(const WalkMatrix& out, const WalkMatrix& in)
        : out_(out),
          in_(in),
          repeats_(out.network().nodes()),
          met_(out.network().nodes()),
          met_again_(out.network().nodes()) {}

    /// `edges` has one entry for each layer.
    Walks count(Index node, double clique, std::span<const EdgeSums> edges) {
        const Network& network = out_.network();
        const double omega = out_.clique_weight();
        const double coupling = clique > 1 ? omega * (clique - 1) : 0;
        double first_steps = clique * coupling;
        double last_steps = first_steps;
        double same_replica = clique * coupling * coupling;
        Walks walks{same_replica * coupling, 0};
        for (Index layer = 0; layer < network.layers(); ++layer) {
            first_steps += edges[layer].leaving;
            last_steps += edges[layer].arriving;
            same_replica += edges[layer].returning;
            walks.closed += 2 * coupling * edges[layer].returning;
        }
        if (clique > 1)
            walks.closed +=
                omega * (out_.is_plain() ? across_plain_layers(node) : across_layers(node));
        walks.possible = first_steps * last_steps - same_replica;
        return walks;
    }

private:
    template <class Visit>
    void for_each_neighbour(Index node, Visit visit) const {
        for (Index layer = 0; layer < out_.network().layers(); ++layer)
            for_each_edge_pair(out_, in_, out_.network().replica(layer, node), visit);
    }

    /// Counts the walks that go out in one layer and come back in another.
    double across_layers(Index node) {
        for_each_neighbour(node, [&](Index other, EdgeSteps /*steps*/) {
            if (met_[other]) met_again_.set(other);
            met_.set(other);
        });
        double walks = 0;
        for_each_neighbour(node, [&](Index other, EdgeSteps steps) {
            met_.clear(other);
            if (!met_again_[other]) return;
            auto& [there, back] = earlier_[other];
            walks += steps.there * back + there * steps.back;
            there += steps.there;
            back += steps.back;
        });
        for (const auto& entry : earlier_.entries()) met_again_.clear(entry.key);
        earlier_.clear();
        return walks;
    }

    /// Does the same where every edge counts 1: a neighbour in m layers gives m·(m − 1) walks.
    double across_plain_layers(Index node) {
        const Network& network = out_.network();
        std::size_t count = 0;
        for (Index layer = 0; layer < network.layers(); ++layer) {
            const Row row = network.intralayer()[network.replica(layer, node)];
            repeated_.resize(std::max(repeated_.size(), count + row.size()));
            for (const Index other : row.targets) {
                repeated_[count] = other;
                count += met_[other] ? 1 : 0;
                met_.set(other);
            }
        }
        for (Index layer = 0; layer < network.layers(); ++layer) {
            for (const Index other : network.intralayer()[network.replica(layer, node)].targets)
                met_.clear(other);
        }
        const std::span<const Index> repeated(repeated_.data(), count);
        std::uint64_t pairs = 0;
        for (const Index other : repeated) pairs += other != node ? ++repeats_[other] : 0;
        for (const Index other : repeated) repeats_[other] = 0;
        return 2 * static_cast<double>(pairs);
    }

    const WalkMatrix& out_;
    const WalkMatrix& in_;
    std::vector<Index> repeated_;
    std::vector<Index> repeats_;
    Bitmap met_;
    Bitmap met_again_;
    SparseMap<std::pair<double, double>> earlier_;
};

/// Returns one replica's part of tr(S³) − tr(E³), and its entry of SFS. A trace does not change
/// when a walk starts at another of its steps, so each mixed walk is counted from an interlayer
/// step, three times.
inline Walks trace_terms(const WalkMatrix& out, const WalkMatrix& in, Index replica, double clique,
                         const EdgeSums& edges) {
    const Network& network = out.network();
    const double omega = in_clique(network, replica) ? out.clique_weight() : 0;
    Walks walks{omega * omega * omega * (clique - 1) * (clique - 2), 0};
    const double coupling = omega * (clique - 1);
    double leaving = coupling + edges.leaving;
    double arriving = coupling + edges.arriving;
    double returning = omega * coupling + edges.returning;
    out.for_each_sparse_interlayer_arc(replica, [&](Index second, double step) {
        leaving += step;
        returning += step * (out.sparse_interlayer(second, replica) + out.clique(second, replica));
        out.for_each_sparse_interlayer_arc(second, [&](Index third, double next) {
            walks.closed += step * next *
                            (3 * out.edge(third, replica) + out.sparse_interlayer(third, replica) +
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
    in.for_each_sparse_interlayer_arc(replica, [&](Index from, double step) {
        arriving += step;
        returning += out.clique(replica, from) * step;
    });
    // With one neighbour nothing is possible, and rounding must not say otherwise.
    walks.possible =
        leaving * arriving > returning * (1 + 1e-14) ? leaving * arriving - returning : 0;
    return walks;
}

}  // namespace detail

/// Returns the clustering of the step's network, in O(edges^1.5 + replicas). If `weighted`, a walk
/// counts by the product of its weights, each over the largest.
inline Clustering find_clustering(const Call& call, bool weighted) {
    using detail::EdgeSums, detail::MultiplexWalks, detail::NodeWalks, detail::Walks;
    const Network& network = call.network();
    const std::vector<Index> cliques = clique_sizes(network);
    const double unit = weighted ? detail::largest_entry(call, cliques) : 0;
    const WalkMatrix out(network, unit);
    const WalkMatrix in(call.transposed(), unit);
    const Vector triangles = count_triangles(call, out, in, 0.5);
    const bool has_sparse_interlayer =
        network.interlayer().entries() > 0 || network.coupling().is_sparse();
    PerWorker<MultiplexWalks> multiplex_walks(call);

    Clustering clustering{Vector(network.nodes())};
    std::atomic<std::size_t> done = 0;
    const auto count_block = [&](std::size_t begin, std::size_t end) {
        NodeWalks node_walks(out, in, cliques);
        std::vector<EdgeSums> edges;
        Walks traces;
        for (auto node = static_cast<Index>(begin); node < end; ++node) {
            edges.clear();
            for (Index layer = 0; layer < network.layers(); ++layer)
                edges.emplace_back(out, in, network.replica(layer, node));
            Walks walks = has_sparse_interlayer
                              ? node_walks.count(node)
                              : multiplex_walks.local(out, in).count(node, cliques[node], edges);
            for (Index layer = 0; layer < network.layers(); ++layer) {
                const Index replica = network.replica(layer, node);
                const Walks terms =
                    detail::trace_terms(out, in, replica, cliques[node], edges[layer]);
                walks.closed += triangles[replica];
                traces = {traces.closed + terms.closed + triangles[replica],
                          traces.possible + terms.possible};
            }
            clustering.local[node] = walks.ratio();
        }
        call.progress(0.5 + 0.5 * static_cast<double>(done += end - begin) / network.nodes());
        return traces;
    };
    Walks traces;
    for (const Walks& part : call.map_blocks(network.nodes(), 256, count_block))
        traces = {traces.closed + part.closed, traces.possible + part.possible};
    clustering.transitivity = traces.ratio();
    return clustering;
}

}  // namespace muxflow
