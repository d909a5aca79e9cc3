#include "plugin/network_view.hpp"

#include "base/error.hpp"

namespace muxflow::host {
namespace {

muxflow_csr view_of(const Csr& csr) {
    return {sizeof(muxflow_csr), csr.rows(), csr.offsets.data(), csr.targets.data(),
            csr.weighted() ? csr.weights.data() : nullptr};
}

Csr layer_arc_matrix(const Network& network) {
    const auto& arcs = network.coupling().arcs;
    if (!arcs) return Csr::without_entries(0, 1);
    return gather_rows(network.layers(), network.layers(), [&](Index from, RowEntries& entries) {
        for (const LayerArc& arc : arcs_leaving(*arcs, from))
            entries.emplace_back(arc.to, arc.weight);
    });
}

muxflow_pair_coupling view_of(const Coupling& coupling, const muxflow_csr& pairs) {
    static_assert(static_cast<int>(Coupling::Kind::categorical) == MUXFLOW_COUPLING_ALL_PAIRS &&
                  static_cast<int>(Coupling::Kind::chain) == MUXFLOW_COUPLING_CHAIN &&
                  static_cast<int>(Coupling::Kind::pairs) == MUXFLOW_COUPLING_LISTED_PAIRS);
    return {{sizeof(muxflow_coupling), static_cast<std::uint32_t>(coupling.kind), coupling.forward,
             coupling.backward, coupling.present_only ? 1U : 0U, 0},
            &pairs,
            coupling.is_symmetric() ? 1U : 0U,
            0};
}

}  // namespace

NetworkView::NetworkView(Network network)
    : network_(std::move(network)),
      intralayer_(view_of(network_.intralayer())),
      interlayer_(view_of(network_.interlayer())),
      layer_arcs_(layer_arc_matrix(network_)),
      pairs_(view_of(layer_arcs_)),
      coupling_(view_of(network_.coupling(), pairs_)),
      raw_{.size = sizeof(muxflow_network),
           .nodes = network_.nodes(),
           .layers = network_.layers(),
           .links_directed = network_.metadata().interlayer_directed ? 1U : 0U,
           .layer_directed = network_.metadata().layer_directed.data(),
           .present = network_.present().data(),
           .edges = &intralayer_,
           .links = &interlayer_,
           .coupling = &coupling_.rule,
           .host = this} {}

const Network& NetworkView::behind(const muxflow_network* raw) {
    if (raw == nullptr || raw->host == nullptr)
        throw Error("the plugin passed a network that did not come from the host");
    return static_cast<const NetworkView*>(raw->host)->network_;
}

}  // namespace muxflow::host
