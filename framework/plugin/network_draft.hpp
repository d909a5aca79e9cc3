// A NetworkDraft holds a network while a plugin builds it.
#pragma once

#include <muxflow/abi.h>

#include "data/network/builder.hpp"
#include "op/context.hpp"

namespace muxflow::host {

/// Each function checks its arguments, so a network that comes out keeps all of its promises.
class NetworkDraft {
public:
    NetworkDraft(bool allows_negative, bool is_loader)
        : allows_negative_(allows_negative), is_loader_(is_loader) {}

    void start_from(const Network& network);
    Index node(std::string_view label);
    Index layer(std::string_view label, bool directed);
    void add_edge(const ListedEdge& edge, double weight);
    void set_interlayer_directed(bool directed) { interlayer_directed_ = directed; }
    void set_coupling(const muxflow_coupling& rule);

    /// A loader passes the parameters that say how repeats merge, and its user is told of them.
    Network finish(const Params& merging, Context& context);

private:
    bool allows_negative_;
    bool is_loader_;
    LabelCollector nodes_;
    LabelCollector layers_;
    std::vector<std::uint8_t> layer_directed_;
    std::optional<bool> interlayer_directed_;
    SharedCoordinates coordinates_;
    Coupling coupling_;
    std::vector<EdgeBatch> batches_;
};

}  // namespace muxflow::host
