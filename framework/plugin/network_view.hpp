// A NetworkView is a network as a plugin sees it: C structs that point into the host's arrays.
#pragma once

#include <muxflow/extensions.h>

#include "data/network/network.hpp"

namespace muxflow::host {

class NetworkView {
public:
    explicit NetworkView(Network network);
    NetworkView(const NetworkView&) = delete;
    NetworkView& operator=(const NetworkView&) = delete;

    const muxflow_network* raw() const { return &raw_; }

    /// Returns the network behind a view that a plugin hands back.
    static const Network& behind(const muxflow_network* raw);

private:
    Network network_;
    muxflow_csr intralayer_;
    muxflow_csr interlayer_;
    Csr layer_arcs_;
    muxflow_csr pairs_;
    muxflow_pair_coupling coupling_;
    muxflow_network raw_;
};

}  // namespace muxflow::host
