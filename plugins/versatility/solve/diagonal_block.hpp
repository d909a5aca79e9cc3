// B is the diagonal block of one strongly connected component.
#pragma once

#include <optional>

#include "versatility/components/strong_components.hpp"
#include "versatility/solve/eigenpair.hpp"
#include "versatility/solve/elimination.hpp"

namespace muxflow::versatility {

/// Returns B with a row for each member, and then one for each large clique of categorical
/// coupling. That row stands for the mean over the clique, and needs 2L entries and not L².
SparseMatrix bordered_block(const StrongComponents& components, Index component);

/// A block that holds most of the network uses the host's product, on vectors with a value for
/// every replica, which is 0 outside it. Another has a copy of its entries, and a value for each
/// member.
class DiagonalBlock {
public:
    DiagonalBlock(const StrongComponents& components, Index component);

    const Call& call() const { return components_.call(); }
    std::span<const Index> members() const { return members_; }
    bool symmetric() const { return call().network().symmetric(); }
    bool is_small() const { return members_.size() <= always_eliminated; }

    /// Returns the block's vector that has value(k) for member k.
    template <class Value>
    Vector vector(Value value) const {
        Vector x(size());
        call().for_each(members_.size(), vector_grain,
                        [&](std::size_t k) { x[slot(k)] = value(k); });
        return x;
    }
    Vector ones() const {
        return vector([](std::size_t /*member*/) { return 1.0; });
    }
    /// Returns one value a member.
    Vector of_members(Vector x) const;

    /// Computes y = B x, or y = Bᵀx.
    void apply(In x, Out y, bool transpose = false);
    Operator as_operator(bool transpose = false) {
        return {size(), symmetric(), [this, transpose](In x, Out y) { apply(x, y, transpose); }};
    }

    /// Tells whether this many products have already cost more than this many factorisations would.
    /// Changing over then takes at most twice as long as the better method alone.
    bool better_eliminated(std::uint64_t products, double factorisations);
    /// Factorises shift·I − B, or returns false if the shift is not above the Perron root.
    bool factorise(double shift, Elimination::Fill fill = Elimination::Fill::all);
    /// Computes x = (shift·I − B)⁻¹b.
    void solve(In b, Out x);

private:
    std::size_t size() const { return in_place_ ? components_.replicas() : members_.size(); }
    std::size_t slot(std::size_t member) const { return in_place_ ? members_[member] : member; }
    const SparseMatrix& copy();
    Elimination& elimination(Elimination::Fill fill);

    const StrongComponents& components_;
    Index component_;
    std::span<const Index> members_;
    bool in_place_;
    std::vector<Index> outsiders_;  ///< A product in place gives these a value that must go.
    std::optional<SparseMatrix> copy_;
    std::optional<SparseMatrix> transposed_copy_;
    std::optional<Elimination> complete_;
    std::optional<Elimination> incomplete_;
    const Elimination* factors_ = nullptr;
    Vector bordered_;
};

}  // namespace muxflow::versatility
