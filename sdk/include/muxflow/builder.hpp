// A NetworkBuilder makes the network that a loader or a transform gives.
#pragma once

#include <string>
#include <string_view>

#include <muxflow/error.hpp>
#include <muxflow/extensions.h>
#include <muxflow/network.hpp>

namespace muxflow {

/// Nodes and layers keep the order in which they are first named. An undirected edge may be added
/// in one direction or in both, and the weights of a repeated edge add up. Use it outside loop
/// bodies.
class NetworkBuilder {
public:
    NetworkBuilder(const muxflow_call& call, const muxflow_builder_service& service)
        : call_(&call), service_(&service) {}

    /// Takes over all that a network has but its edges, under the same indices. Call it first.
    void start_from(const Network& network) const {
        detail::check(service_->start_from(call_, &network.raw()));
    }

    /// These two return the index of a label, and add it if it is new.
    Index node(std::string_view label) const {
        Index index = 0;
        detail::check(service_->node(call_, std::string(label).c_str(), &index));
        return index;
    }
    Index layer(std::string_view label, bool directed) const {
        Index index = 0;
        detail::check(service_->layer(call_, std::string(label).c_str(), directed ? 1 : 0, &index));
        return index;
    }

    void add_edge(Index source, Index target, Index layer, double weight = 1) const {
        add_interlayer_edge(source, layer, target, layer, weight);
    }
    void add_interlayer_edge(Index source, Index source_layer, Index target, Index target_layer,
                             double weight = 1) const {
        detail::check(
            service_->add_edge(call_, source, source_layer, target, target_layer, weight));
    }

    /// Without this or start_from, interlayer edges are directed if any layer is.
    void set_interlayer_directed(bool directed) const {
        detail::check(service_->set_interlayer_directed(call_, directed ? 1 : 0));
    }

    void set_coupling(const Coupling& coupling) const {
        muxflow_coupling rule{sizeof rule,
                              MUXFLOW_COUPLING_NONE,
                              coupling.all_pairs + coupling.next,
                              coupling.all_pairs + coupling.previous,
                              coupling.present_only ? 1U : 0U,
                              0};
        if (coupling.any())
            rule.kind =
                coupling.all_pairs > 0 ? MUXFLOW_COUPLING_ALL_PAIRS : MUXFLOW_COUPLING_CHAIN;
        detail::check(service_->set_coupling(call_, &rule));
    }

private:
    const muxflow_call* call_;
    const muxflow_builder_service* service_;
};

}  // namespace muxflow
