// This is the symbolic half of a sparse Gaussian elimination: the order of the rows, and the
// entries that fill in. Leaves go first and make no fill. The 2-core that is left goes by multiple
// minimum degree (Liu, 1985), on rows of bits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::information {

struct Edge {
    Index a;
    Index b;
    double weight;

    bool operator==(const Edge&) const = default;
};

class EliminationOrder {
public:
    /// A Column is a row of the core with the range of its entries at the time that it goes.
    struct Column {
        Index row;
        Index begin;
        Index end;
    };

    explicit EliminationOrder(Index nodes) : row_of_node_(nodes, no_index) {}

    /// Returns false if the elimination would cost more than an estimate by probes.
    bool plan(std::span<const Edge> edges);

    /// The rows are the nodes that have an edge.
    std::size_t rows() const { return rows_.size(); }
    /// These two return the rank of the Laplacian, and the trace of its square.
    std::size_t rank() const { return rows() - components_; }
    double purity() const { return purity_; }

    /// Each leaf `a` goes into its parent `b`. The last row of a tree is its own, with weight 0.
    std::span<const Edge> leaves() const { return leaves_; }
    /// Returns the rows of the 2-core. All that follows goes by position in this list.
    std::span<const Index> core() const { return core_; }
    std::span<const Edge> core_edges() const { return core_edges_; }
    std::span<const Column> columns() const { return columns_; }
    /// Returns the other row of each entry of a column.
    std::span<const Index> entry_rows() const { return entry_rows_; }
    /// Returns the entry that joins two rows.
    Index entry(Index a, Index b) const { return entry_of_[a * core_.size() + b]; }

private:
    struct RowState {
        Index degree = 0;
        Index edges = 0;  ///< The XOR of the row's edge numbers names a leaf's only edge.
        double strength = 0;

        void add(Index edge, double weight) {
            ++degree;
            edges ^= edge;
            strength += weight;
        }
    };

    void number_rows(std::span<const Edge> edges);
    void peel_leaves();
    void gather_core();
    bool order_core();
    /// Makes the row's column, and joins its neighbours to each other.
    void eliminate(Index row);

    std::vector<Index> row_of_node_;
    std::vector<Edge> edges_;
    std::vector<RowState> rows_;
    std::size_t components_ = 0;
    double purity_ = 0;
    std::vector<Index> waiting_;
    std::vector<Edge> leaves_;

    std::vector<Index> core_;
    std::vector<Index> position_;
    std::vector<Edge> core_edges_;
    std::size_t words_ = 0;
    std::vector<std::uint64_t> pattern_;
    std::vector<Index> degrees_;
    std::vector<Column> columns_;
    std::vector<Index> entry_rows_;
    UninitialisedVector<Index> entry_of_;
};

}  // namespace muxflow::information
