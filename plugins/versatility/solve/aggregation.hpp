// Multilevel aggregation (Horton and Leutenegger, 1994) improves a stationary vector. Sweeps of
// Gauss–Seidel balance each state with its neighbours. A smaller chain, whose states are groups
// that heavy flows join, balances the groups, and so on. Two parts that are joined only weakly stay
// apart until one of them is a single state, so a weak link is as quickly balanced as a strong one.
#pragma once

#include <deque>

#include "versatility/solve/elimination.hpp"
#include "versatility/solve/markov_chain.hpp"

namespace muxflow::versatility {

class MultilevelAggregation {
public:
    MultilevelAggregation(const Call& call, const MarkovChain& chain);

    /// Runs one cycle, and returns the largest relative change that it makes. Cycles are plain
    /// sweeps for as long as those converge quickly, which they do on a well-mixed network.
    double improve();
    /// Ends the plain sweeps.
    void coarsen() { only_sweeps_ = false; }

    const Vector& x() const& { return x_; }
    Vector x() && { return std::move(x_); }

private:
    /// A coarse chain's rates are the flows between the groups, so its vector is a factor for each.
    struct Level {
        std::vector<Index> group_of;  ///< This has an entry for each state of the finer chain.
        LargeVector<SparseEntry*> coarse_arc_of;  ///< An arc within a group has none.
        MarkovChain chain;
        Vector factors;
    };

    static Level coarse_level(const MarkovChain& chain, In x);
    void cycle(const MarkovChain& chain, Vector& x, std::size_t depth);
    void accelerate(Vector step);

    const Call& call_;
    const MarkovChain& chain_;
    Vector x_;
    std::deque<Level> levels_;
    std::optional<Elimination> coarsest_;
    bool only_sweeps_ = true;
    double change_ = HUGE_VAL;
    double change_when_grouped_ = HUGE_VAL;
    std::size_t cycles_ = 0;
    /// The last cycles made these steps and then these jumps, in logarithms of x.
    std::deque<Vector> steps_;
    std::deque<Vector> jumps_;
};

}  // namespace muxflow::versatility
