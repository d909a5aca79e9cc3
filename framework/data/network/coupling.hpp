// A coupling joins the replicas of each node by a rule, so its edges are never stored.
#pragma once

#include <compare>
#include <memory>
#include <span>
#include <vector>

#include "base/labels.hpp"

namespace muxflow::host {

/// This part of a coupling joins each node's replica in one layer to that in another.
struct LayerArc {
    Index from;
    Index to;
    double weight;

    bool operator==(const LayerArc&) const = default;
};

/// A coupling joins the replicas of each node by a rule. See muxflow_coupling.
struct Coupling {
    enum class Kind { none, categorical, chain, pairs };
    Kind kind = Kind::none;
    double forward = 0;
    double backward = 0;
    bool present_only = false;

    /// Only Kind::pairs has these. They are in rising order, and `forward` and `backward` are then
    /// 0.
    std::shared_ptr<const std::vector<LayerArc>> arcs{};

    /// Arcs between the same layers add up, and those within a layer or of weight 0 are left out.
    static Coupling of_pairs(std::vector<LayerArc> arcs, bool present_only);

    /// Tells whether the weights fit the kind.
    bool is_possible(Index layers) const;
    bool is_symmetric() const;
    double weight(Index from_layer, Index to_layer) const;
    /// Returns the arcs of any kind of rule, in rising order.
    std::vector<LayerArc> layer_arcs(Index layers) const;
    Coupling transposed() const;
    /// Gives both directions the weight combine(there, back).
    Coupling symmetrized(double (*combine)(double, double)) const;
    /// Moves pairs to the layers `new_layer`, where no_index drops a layer. Other rules stay as
    /// they are.
    Coupling on_layers(const std::vector<Index>& new_layer) const;
};

/// Returns those of the sorted arcs that leave a layer.
std::span<const LayerArc> arcs_leaving(std::span<const LayerArc> arcs, Index layer);

}  // namespace muxflow::host
