// The layered degree-corrected block model (Peixoto 2015, 2017) has this description length, in
// nats. There are B blocks of n_r nodes; each layer has E edges, B' blocks with n'_r present nodes,
// degrees k_i with block sums e_r, and m_rs edges between blocks.
//
//     ln C(N−1, B−1) + ln N! − Σ ln n_r! + ln N + N·ln(2^L − 1)
//     + for each layer:  Σ ln e_r! − Σ_{r<s} ln m_rs! − Σ (ln m_rr! + m_rr·ln 2) − Σ ln k_i!
//                        + Σ ln C(n'_r + e_r − 1, e_r) + ln C(B'(B'+1)/2 + E − 1, E)
#pragma once

#include <cstdint>
#include <numbers>

#include <muxflow/call.hpp>
#include <muxflow/toolkit/ragged_array.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::mesoscale {

/// Holds the layers' undirected support without loops, and the terms of the formula.
class BlockModel {
public:
    struct End {
        Index layer;
        Index node;
    };
    struct Replica {
        Index layer;
        Index degree;
    };

    explicit BlockModel(const Call& call);

    Index nodes() const { return static_cast<Index>(neighbours_.size()); }
    Index layers() const { return static_cast<Index>(block_pair_terms_.size()); }
    std::size_t edges() const { return neighbours_.items() / 2; }
    /// Returns a node's neighbours by rising layer.
    std::span<const End> neighbours(Index node) const { return neighbours_[node]; }
    /// Returns a node's replicas that have a neighbour, by rising layer.
    std::span<const Replica> replicas(Index node) const { return replicas_[node]; }

    /// `n` is at most N plus the sum of the degrees in one layer.
    double log_factorial(std::uint64_t n) const { return log_factorials_[n]; }

    /// Returns the terms that do not depend on the partition.
    double constant() const { return constant_; }
    /// Returns ln C(N−1, B−1).
    double block_count_term(Index blocks) const { return log_choose(nodes() - 1, blocks - 1); }
    /// Returns the last term of a layer.
    double block_pair_term(Index layer, Index blocks) const {
        return block_pair_terms_[layer][blocks];
    }

    /// Returns the terms of one block in one layer, without its edges to other blocks.
    double block_term(std::uint64_t present, std::uint64_t degree, std::uint64_t inside) const {
        if (present == 0) return 0;
        return log_factorial(present + degree - 1) - log_factorial(present - 1) -
               log_factorial(inside) - static_cast<double>(inside) * std::numbers::ln2;
    }

private:
    void list_neighbours(const Call& call);
    double log_choose(std::uint64_t n, std::uint64_t k) const;

    RaggedArray<End> neighbours_;
    RaggedArray<Replica> replicas_;
    Vector log_factorials_;
    RaggedArray<double> block_pair_terms_;
    double constant_ = 0;
};

}  // namespace muxflow::mesoscale
