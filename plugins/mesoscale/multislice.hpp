// Multislice modularity (Mucha and others, 2010) on B = (A + Aᵀ)/2: the weight inside communities,
// less γₐ·kᵢkⱼ/2mₐ for pairs within layer a, over the total weight with coupling.
#pragma once

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::mesoscale {

Param resolution_param();
/// The parameter `resolution`, for each layer.
Vector resolutions(const Call& call);

class Multislice {
public:
    Multislice(const Call& call, Vector resolutions);

    /// B.
    const Network& network() const { return network_; }
    /// γₐ/2mₐ; 0 for an empty layer.
    double null_factor(Index layer) const { return null_factors_[layer]; }
    /// The weight inside layers.
    double layer_weight() const { return layer_weight_; }

    /// Takes a community for each replica. Not defined for a network without any weight.
    double modularity(std::span<const Index> community_of) const;

private:
    const Call& call_;
    Network network_;
    Vector null_factors_;
    double layer_weight_ = 0;
};

}  // namespace muxflow::mesoscale
