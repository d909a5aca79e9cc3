// Multilevel aggregation (Horton and Leutenegger, 1994) improves a stationary vector. Sweeps of
// Gauss–Seidel balance each state with its neighbours. A smaller chain, whose states are groups
// that heavy flows join, balances the groups, and so on. Two parts that are joined only weakly stay
// apart until one of them is a single state, so a weak link is as quickly balanced as a strong one.
#pragma once

#include <deque>

#include "versatility/solve/elimination.hpp"
#include "versatility/walk/markov_chain.hpp"

namespace muxflow::versatility {

/// A coarse chain's rates are the flows between groups of states, so its vector has a factor for
/// each group.
struct CoarseChain {
    std::vector<Index> group_of;
    LargeVector<double*> rate_of;  ///< A fine arc adds to this rate, or within a group to none.
    MarkovChain chain;
    Vector factors;
};

/// Anderson's method (1965) jumps to the mix of the last vectors whose steps cancel best. It works
/// on logarithms, so values stay positive, and the small count as much as the large.
class AndersonMixing {
public:
    /// Takes the step that has led to x, and moves x on.
    void mix(const Call& call, Vector step, Out x);

private:
    std::deque<Vector> steps_;
    std::deque<Vector> moves_;  ///< These lead from the end of each step to the end of the next.
    std::deque<std::deque<double>> products_;  ///< Row a has step a's products with steps up to a.
};

class MultilevelAggregation {
public:
    MultilevelAggregation(const Call& call, const MarkovChain& chain);

    /// Runs one cycle, and returns the largest relative change that it makes. Cycles are plain
    /// sweeps for as long as those converge quickly, which they do on a well-mixed network.
    double improve();
    /// Ends the plain sweeps, and forms the groups anew.
    void regroup();

    const Vector& x() const& { return x_; }
    Vector x() && { return std::move(x_); }

private:
    void cycle(const MarkovChain& chain, Vector& x, std::size_t depth);

    const Call& call_;
    const MarkovChain& chain_;
    Vector x_;
    std::deque<CoarseChain> levels_;
    std::optional<Elimination> coarsest_;
    bool only_sweeps_ = true;
    double change_ = HUGE_VAL;
    double earlier_change_ = HUGE_VAL;
    double change_when_grouped_ = HUGE_VAL;
    std::size_t cycles_ = 0;
    AndersonMixing mixing_;
};

}  // namespace muxflow::versatility
