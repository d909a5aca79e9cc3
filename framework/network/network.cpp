#include "network/network.hpp"

#include <algorithm>
#include <atomic>

#include "support/error.hpp"
#include "support/machine.hpp"
#include "support/numbers.hpp"
#include "support/parallel.hpp"

namespace muxflow::host {
namespace {

Buffer<std::uint8_t> find_present(const Frame& frame, const Csr& edges) {
    Buffer<std::uint8_t> present(edges.rows());
    for_each_task(frame.layer_count(), [&](std::size_t layer) {
        std::uint8_t* marks = &present[layer * edges.width];
        const std::uint64_t* offsets = &edges.offsets[layer * edges.width];
        for (Index node = 0; node < edges.width; ++node)
            marks[node] = offsets[node + 1] > offsets[node] ? 1 : 0;
        if (frame.layer_directed[layer] == 0) return;
        for (const Index target : std::span(edges.targets.data() + offsets[0],
                                            edges.targets.data() + offsets[edges.width]))
            marks[target] = 1;
    });
    return present;
}

}  // namespace

Frame Frame::uniform(Labels nodes, Labels layers, bool directed) {
    std::vector<std::uint8_t> layer_directed(layers->size(), directed ? 1 : 0);
    return {std::move(nodes), std::move(layers), std::move(layer_directed), directed};
}

Frame Frame::undirected() const {
    return {nodes, layers, std::vector<std::uint8_t>(layer_count()), false, places};
}

bool Frame::any_layer_directed() const {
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

Network::Network(Frame frame, Csr edges, Csr links)
    : frame_(std::move(frame)),
      edges_(std::move(edges), !frame_.any_layer_directed()),
      links_(std::move(links), !frame_.links_directed),
      present_(std::make_shared<Buffer<std::uint8_t>>(find_present(frame_, edges_.csr()))) {}

Network::Network(const Frame& frame, Csr edges)
    : Network(frame, std::move(edges),
              Csr::without_entries(frame.replica_count(), frame.replica_count())) {}

Network Network::with_coupling(const Coupling& coupling) const {
    Network other = *this;
    other.coupling_ = coupling;
    return other;
}

Network Network::with_links_of(const Network& other) const {
    Network joined = with_coupling(other.coupling_);
    joined.links_ = other.links_;
    return joined;
}

Network Network::with_listed_coupling() const {
    if (coupling_.kind == Coupling::Kind::none) return *this;
    const Index reach = coupling_.kind == Coupling::Kind::chain ? 1 : layers();
    require_memory(48.0 * replicas() * reach, "listing the coupling's ties",
                   "export the network before it is coupled");
    const auto coupled = [&](Index replica) {
        return !coupling_.present_only || present()[replica] != 0;
    };
    const Csr ties = gather_rows(replicas(), replicas(), [&](Index from, RowEntries& entries) {
        const Index own = from / nodes();
        for (Index layer = own - std::min(own, reach);
             layer < layers() && layer <= own + reach && coupled(from); ++layer) {
            const Index to = layer * nodes() + from % nodes();
            const double weight = layer > own ? coupling_.forward : coupling_.backward;
            if (to != from && weight > 0 && coupled(to)) entries.emplace_back(to, weight);
        }
    });
    Network listed = with_coupling({});
    listed.frame_.links_directed |= coupling_.forward != coupling_.backward;
    listed.links_ = Adjacency(
        merge(links(), ties, [](Index /*row*/, double link, double tie) { return link + tie; }),
        !listed.frame_.links_directed);
    return listed;
}

Network Network::transposed() const {
    Network other = *this;
    other.edges_ = edges_.transposed();
    other.links_ = links_.transposed();
    std::swap(other.coupling_.forward, other.coupling_.backward);
    return other;
}

Network Network::symmetrized() const {
    Network other = *this;
    other.frame_ = frame_.undirected();
    other.edges_ = edges_.symmetrized();
    other.links_ = links_.symmetrized();
    other.coupling_.forward = other.coupling_.backward =
        coupling_.forward / 2 + coupling_.backward / 2;
    return other;
}

std::uint64_t Network::edge_count() const {
    std::atomic<std::uint64_t> total = 0;
    for_each_task(layers(),
                  [&](std::size_t layer) { total += edge_count(static_cast<Index>(layer)); });
    return total;
}

std::uint64_t Network::edge_count(Index layer) const {
    const Index first = layer * nodes();
    std::uint64_t count = edges().offsets[first + nodes()] - edges().offsets[first];
    if (frame_.layer_directed[layer] != 0) return count;
    for (Index node = 0; node < nodes(); ++node) count += edges().has(first + node, node) ? 1 : 0;
    return count / 2;
}

std::uint64_t Network::link_count() const {
    return links().entries() / (frame_.links_directed ? 1 : 2);
}

}  // namespace muxflow::host
