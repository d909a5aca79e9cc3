// Multislice modularity (Mucha and others, 2010) on B = (A + Aᵀ)/2 is the weight inside
// communities, less γₐ·kᵢkⱼ/2mₐ for pairs within layer a, over the total weight with coupling.
#pragma once

#include <muxflow/plugin.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::mesoscale {

Param resolution_param();
/// Returns the parameter `resolution` for each layer.
Vector resolutions(const Call& call);

class Multislice {
public:
    Multislice(const Call& call, Vector resolutions);

    /// Returns B.
    const Network& network() const { return network_; }
    /// Returns γₐ/2mₐ, or 0 for an empty layer.
    double null_factor(Index layer) const { return null_factors_[layer]; }
    /// Returns the total weight of the intralayer arcs.
    double layer_weight() const { return layer_weight_; }

    /// Takes a community for each replica. The result is not defined for a network without any
    /// weight.
    double modularity(std::span<const Index> community_of) const;

private:
    const Call& call_;
    Network network_;
    Vector null_factors_;
    double layer_weight_ = 0;
};

}  // namespace muxflow::mesoscale
