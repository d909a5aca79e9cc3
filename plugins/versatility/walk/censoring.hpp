// Watched only on some of its states, a Markov chain is again one, with the same stationary values
// there. Leaving out the states with few arcs, such as absent replicas, adds hardly any, and
// removes the long paths along which iterations are slow. It is a step of elimination, and as
// exact.
#pragma once

#include <optional>

#include "versatility/walk/markov_chain.hpp"

namespace muxflow::versatility {

struct CensoredChain {
    MarkovChain chain;
    std::vector<Index> kept_as;  ///< A state that is left out has no_index, and no neighbour has.
};

/// Returns nothing if that would leave out few states.
std::optional<CensoredChain> censor_sparse_states(const MarkovChain& whole);

/// Extends a stationary vector of the censored chain to all states.
Vector uncensor(const MarkovChain& whole, const CensoredChain& censored, In values);

}  // namespace muxflow::versatility
