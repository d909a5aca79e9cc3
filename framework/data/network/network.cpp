#include "data/network/network.hpp"

#include <algorithm>
#include <atomic>

#include "base/error.hpp"
#include "base/numbers.hpp"
#include "base/parallel.hpp"
#include "base/process/machine.hpp"

namespace muxflow::host {
namespace {

Buffer<std::uint8_t> find_present(const NetworkMetadata& metadata, const Csr& intralayer) {
    Buffer<std::uint8_t> present(intralayer.rows());
    for_each_task(metadata.layer_count(), [&](std::size_t layer) {
        std::uint8_t* in_layer = &present[layer * intralayer.width];
        const std::uint64_t* offsets = &intralayer.offsets[layer * intralayer.width];
        for (Index node = 0; node < intralayer.width; ++node)
            in_layer[node] = offsets[node + 1] > offsets[node] ? 1 : 0;
        if (metadata.layer_directed[layer] == 0) return;
        for (const Index target : std::span(intralayer.targets.data() + offsets[0],
                                            intralayer.targets.data() + offsets[intralayer.width]))
            in_layer[target] = 1;
    });
    return present;
}

}  // namespace

NetworkMetadata NetworkMetadata::uniform(Labels nodes, Labels layers, bool directed) {
    std::vector<std::uint8_t> layer_directed(layers->size(), directed ? 1 : 0);
    return {std::move(nodes), std::move(layers), std::move(layer_directed), directed};
}

NetworkMetadata NetworkMetadata::undirected() const {
    return {nodes, layers, std::vector<std::uint8_t>(layer_count()), false, coordinates};
}

bool NetworkMetadata::any_layer_directed() const {
    return contains(layer_directed, 1);
}

void check_replica_limit(std::uint64_t nodes, std::uint64_t layers) {
    const double replicas = static_cast<double>(nodes) * static_cast<double>(layers);
    const std::string size =
        fmt::format("{} in {}", counted(nodes, "node"), counted(layers, "layer"));
    if (replicas > no_index)
        throw Error("{} are too many: nodes times layers must stay below 2^32; use fewer", size);
    require_memory(replicas * 17, "a network of " + size,
                   "use fewer, and check that the layer column is the right one");
}

Network::Network(NetworkMetadata metadata, Csr intralayer, Csr interlayer)
    : metadata_(std::move(metadata)),
      intralayer_(std::move(intralayer), !metadata_.any_layer_directed()),
      interlayer_(std::move(interlayer), !metadata_.interlayer_directed),
      present_(std::make_shared<Buffer<std::uint8_t>>(find_present(metadata_, intralayer_.csr()))) {
}

Network::Network(const NetworkMetadata& metadata, Csr intralayer)
    : Network(metadata, std::move(intralayer),
              Csr::without_entries(metadata.replica_count(), metadata.replica_count())) {}

Network Network::with_coupling(const Coupling& coupling) const {
    Network other = *this;
    other.coupling_ = coupling;
    return other;
}

Network Network::with_interlayer_of(const Network& other) const {
    Network joined = with_coupling(other.coupling_);
    joined.interlayer_ = other.interlayer_;
    return joined;
}

Network Network::with_listed_coupling() const {
    if (coupling_.kind == Coupling::Kind::none) return *this;
    const double arcs_a_layer = coupling_.kind == Coupling::Kind::categorical ? layers() : 1;
    require_memory(48.0 * (coupling_.arcs ? nodes() * static_cast<double>(coupling_.arcs->size())
                                          : replicas() * arcs_a_layer),
                   "listing the coupling's edges", "export the network before it is coupled");
    const auto coupled = [&](Index replica) {
        return !coupling_.present_only || present()[replica] != 0;
    };
    const std::vector<LayerArc> arcs = coupling_.layer_arcs(layers());
    const Csr coupling_arcs =
        gather_rows(replicas(), replicas(), [&](Index from, RowEntries& entries) {
            for (const LayerArc& arc : arcs_leaving(arcs, from / nodes())) {
                const Index to = arc.to * nodes() + from % nodes();
                if (coupled(from) && coupled(to)) entries.emplace_back(to, arc.weight);
            }
        });
    Network listed = with_coupling({});
    listed.metadata_.interlayer_directed |= !coupling_.is_symmetric();
    listed.interlayer_ =
        Adjacency(merge(interlayer(), coupling_arcs,
                        [](Index /*row*/, double edge, double rule) { return edge + rule; }),
                  !listed.metadata_.interlayer_directed);
    return listed;
}

Network Network::transposed() const {
    Network other = *this;
    other.intralayer_ = intralayer_.transposed();
    other.interlayer_ = interlayer_.transposed();
    other.coupling_ = coupling_.transposed();
    return other;
}

Network Network::symmetrized() const {
    Network other = *this;
    other.metadata_ = metadata_.undirected();
    other.intralayer_ = intralayer_.symmetrized();
    other.interlayer_ = interlayer_.symmetrized();
    other.coupling_ =
        coupling_.symmetrized([](double there, double back) { return there / 2 + back / 2; });
    return other;
}

std::uint64_t Network::intralayer_count() const {
    std::atomic<std::uint64_t> total = 0;
    for_each_task(layers(),
                  [&](std::size_t layer) { total += intralayer_count(static_cast<Index>(layer)); });
    return total;
}

std::uint64_t Network::intralayer_count(Index layer) const {
    const Index first = layer * nodes();
    std::uint64_t count = intralayer().offsets[first + nodes()] - intralayer().offsets[first];
    if (metadata_.layer_directed[layer] != 0) return count;
    for (Index node = 0; node < nodes(); ++node)
        count += intralayer().has(first + node, node) ? 1 : 0;
    return count / 2;
}

std::uint64_t Network::interlayer_count() const {
    return interlayer().entries() / (metadata_.interlayer_directed ? 1 : 2);
}

}  // namespace muxflow::host
