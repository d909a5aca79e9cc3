// This header finds the triangles of a layer without weights and directions, for triangles.hpp.
//
// Most triangles of a real network lie among its hubs. Their edges form a bit matrix, in which one
// instruction finds up to 64 triangles.
#pragma once

#include <atomic>
#include <bit>
#include <utility>

#include <muxflow/toolkit/bitmap.hpp>
#include <muxflow/toolkit/vectors.hpp>

namespace muxflow::detail {

/// A DegreeOrder ranks the nodes of one layer by degree, and then by number.
struct DegreeOrder {
    DegreeOrder(const Network& out, const Network& in, Index first) : degrees(out.nodes()) {
        for (Index node = 0; node < out.nodes(); ++node)
            degrees[node] = static_cast<Index>(std::max(out.intralayer()[first + node].size(),
                                                        in.intralayer()[first + node].size()));
    }

    std::uint64_t rank(Index node) const { return std::uint64_t{degrees[node]} << 32 | node; }

    /// Returns the least degree d that at most 32·d nodes reach. So a row of the hubs' bit matrix
    /// is no larger than a hub's list of neighbours.
    Index least_hub_degree() const {
        std::vector<std::size_t> nodes(std::size_t{std::ranges::max(degrees)} + 1);
        for (const Index degree : degrees) ++nodes[degree];
        std::size_t least = nodes.size();
        for (std::size_t hubs = 0; least > 1 && hubs + nodes[least - 1] <= 32 * (least - 1);)
            hubs += nodes[--least];
        return static_cast<Index>(least);
    }

    std::vector<Index> degrees;
};

/// A PlainLayer holds a layer whose edges count 1 and go both ways.
class PlainLayer {
public:
    PlainLayer(const Network& network, Index first)
        : is_hub_(network.nodes()), hub_numbers_(network.nodes()), starts_(network.nodes() + 1UL) {
        const DegreeOrder order(network, network, first);
        const Index least = order.least_hub_degree();
        std::vector<Index> hubs;
        const auto offsets = network.intralayer().offsets();
        higher_.resize((offsets[first + network.nodes()] - offsets[first]) / 2 + 1);
        std::size_t size = 0;
        for (Index node = 0; node < network.nodes(); ++node) {
            // Which end is higher is hard to predict, so there is no branch on it.
            const std::uint64_t rank = order.rank(node);
            for (const Index other : network.intralayer()[first + node].targets) {
                higher_[size] = other;
                size += order.rank(other) > rank ? 1 : 0;
            }
            starts_[node + 1] = size;
            if (order.degrees[node] < least) continue;
            is_hub_.set(node);
            hub_numbers_[node] = static_cast<Index>(hubs.size());
            hubs.push_back(node);
        }
        words_ = hubs.size() / 64 + 1;
        bits_.resize(hubs.size() * words_);
        for (Index hub = 0; hub < hubs.size(); ++hub) {
            for (const Index neighbour : higher(hubs[hub])) {
                const Index other = hub_numbers_[neighbour];
                bits_[hub * words_ + other / 64] |= std::uint64_t{1} << other % 64;
                bits_[other * words_ + hub / 64] |= std::uint64_t{1} << hub % 64;
            }
        }
    }

    Index nodes() const { return static_cast<Index>(hub_numbers_.size()); }
    /// Returns a node's neighbours of higher rank. Those of a hub are all hubs.
    std::span<const Index> higher(Index node) const {
        return {higher_.data() + starts_[node], starts_[node + 1] - starts_[node]};
    }
    bool is_hub(Index node) const { return is_hub_[node]; }
    Index hub_number(Index hub) const { return hub_numbers_[hub]; }
    std::size_t words() const { return words_; }
    /// Returns one bit for each hub that this hub is joined to.
    const std::uint64_t* bits(Index hub) const { return &bits_[hub_numbers_[hub] * words_]; }

private:
    Bitmap is_hub_;
    std::vector<Index> hub_numbers_;
    std::vector<std::size_t> starts_;
    UninitialisedVector<Index> higher_;
    std::size_t words_ = 0;
    std::vector<std::uint64_t> bits_;
};

/// Counts the bits that two rows share in the listed words.
MUXFLOW_WIDE_VECTORS inline std::uint64_t shared_bits(const std::uint64_t* a,
                                                      const std::uint64_t* b,
                                                      std::span<const Index> words) {
    std::uint64_t shared = 0;
    for (const Index word : words) shared += std::popcount(a[word] & b[word]);
    return shared;
}

/// Finds each triangle of a PlainLayer from its lowest corner, and credits all three with two
/// walks. Whole numbers add up alike in any order.
class PlainTriangleCounter {
public:
    explicit PlainTriangleCounter(Index nodes) : is_neighbour_(nodes), corners_(nodes) {}

    void count_from(const PlainLayer& layer, Index node, std::uint64_t* walks) {
        walks_ = walks;
        if (layer.is_hub(node)) return among_hubs(layer, node);
        if (node + 1 < layer.nodes()) {
            for (const Index other : layer.higher(node + 1))
                __builtin_prefetch(layer.higher(other).data());
        }
        if (layer.higher(node).size() < 2) return;
        hubs_.clear();
        with_one_hub_at_most(layer, node);
        if (hubs_.size() > 1) with_two_hubs(layer, node);
    }

private:
    void credit(Index corner, std::uint64_t count) {
        if (count > 0) std::atomic_ref(walks_[corner]).fetch_add(count, std::memory_order_relaxed);
    }

    /// Each edge of a triangle of hubs gives one walk to both its ends.
    void among_hubs(const PlainLayer& layer, Index node) {
        const std::uint64_t* row = layer.bits(node);
        words_.clear();
        for (Index word = 0; word < layer.words(); ++word) {
            if (row[word] != 0) words_.push_back(word);
        }
        credit_shared(layer, node, row, layer.higher(node), 1);
    }

    void with_two_hubs(const PlainLayer& layer, Index node) {
        row_.resize(layer.words());
        words_.clear();
        for (const Index hub : hubs_) {
            const Index number = layer.hub_number(hub);
            if (row_[number / 64] == 0) words_.push_back(number / 64);
            row_[number / 64] |= std::uint64_t{1} << number % 64;
        }
        credit_shared(layer, node, row_.data(), hubs_, 2);
        for (const Index word : words_) row_[word] = 0;
    }

    void credit_shared(const PlainLayer& layer, Index node, const std::uint64_t* row,
                       std::span<const Index> hubs, std::uint64_t walks_of_hub) {
        std::uint64_t own = 0;
        for (const Index hub : hubs) {
            const std::uint64_t shared = shared_bits(row, layer.bits(hub), words_);
            credit(hub, walks_of_hub * shared);
            own += shared;
        }
        credit(node, own);
    }

    /// This also lists the node's hubs.
    void with_one_hub_at_most(const PlainLayer& layer, Index node) {
        const std::span<const Index> higher = layer.higher(node);
        for (const Index other : higher) is_neighbour_.set(other);
        thirds_.resize(std::max(thirds_.size(), higher.size() + 1));
        std::uint64_t own = 0;
        for (const Index second : higher) {
            if (layer.is_hub(second)) {
                hubs_.push_back(second);
                continue;
            }
            Index shared = 0;
            for (const Index third : layer.higher(second)) {
                thirds_[shared] = third;
                shared += is_neighbour_[third] ? 1 : 0;
            }
            for (Index k = 0; k < shared; ++k) ++corners_[thirds_[k]];
            if (shared > 0) corners_[second] += shared;
            own += shared;
        }
        for (const Index other : higher) is_neighbour_.clear(other);
        if (own == 0) return;
        credit(node, 2 * own);
        for (const Index other : higher) credit(other, 2UL * std::exchange(corners_[other], 0));
    }

    std::uint64_t* walks_ = nullptr;
    Bitmap is_neighbour_;
    std::vector<Index> corners_;  ///< Each neighbour is a corner of so many triangles.
    std::vector<Index> thirds_;
    std::vector<Index> hubs_;
    std::vector<Index> words_;
    std::vector<std::uint64_t> row_;
};

}  // namespace muxflow::detail
