#include "base/labels.hpp"

#define XXH_INLINE_ALL
#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include <xxhash.h>

namespace muxflow::host {
namespace {

std::uint32_t label_hash(std::string_view label) {
    return static_cast<std::uint32_t>(XXH3_64bits(label.data(), label.size()));
}

}  // namespace

Labels numbered_labels(Index count) {
    Names names(count);
    for (Index i = 0; i < count; ++i) names[i] = std::to_string(i);
    return make_labels(std::move(names));
}

void LabelSlots::make_room(std::size_t labels) {
    if (2 * labels <= slots_.size()) return;
    const std::vector<Slot> old =
        std::exchange(slots_, std::vector<Slot>(std::bit_ceil(2 * labels)));
    for (const Slot slot : old) {
        if (slot.position == no_index) continue;
        std::size_t at = home_of(slot.hash);
        while (slots_[at].position != no_index) at = home_of(at + 1);
        slots_[at] = slot;
    }
}

std::size_t LabelSlots::find(std::string_view label, std::uint32_t hash, const Names& names) const {
    std::size_t at = home_of(hash);
    while (slots_[at].position != no_index &&
           (slots_[at].hash != hash || names[slots_[at].position] != label))
        at = home_of(at + 1);
    return at;
}

LabelIndex::LabelIndex(const Names& names) : names_(&names) {
    make_room(names.size());
    for (Index i = 0; i < names.size(); ++i) {
        const std::uint32_t hash = label_hash(names[i]);
        if (Slot& slot = slots_[LabelSlots::find(names[i], hash, names)]; slot.position == no_index)
            slot = {hash, i};
    }
}

Index LabelIndex::find(std::string_view label) const {
    return slots_[LabelSlots::find(label, label_hash(label), *names_)].position;
}

Index LabelCollector::add(std::string_view label) {
    return add(label, label_hash(label));
}

Index LabelCollector::add(std::string_view label, std::uint32_t hash) {
    make_room(names_.size() + 1);
    Slot& slot = slots_[find(label, hash, names_)];
    if (slot.position == no_index) {
        slot = {hash, static_cast<Index>(names_.size())};
        names_.emplace_back(label);
    }
    return slot.position;
}

void LabelCollector::add_all(std::span<const std::string_view> labels, Index* positions) {
    std::array<std::uint32_t, 64> hashes{};
    for (std::size_t first = 0; first < labels.size(); first += hashes.size()) {
        const auto some = labels.subspan(first, std::min(hashes.size(), labels.size() - first));
        for (std::size_t k = 0; k < some.size(); ++k) {
            hashes[k] = label_hash(some[k]);
            __builtin_prefetch(&slots_[home_of(hashes[k])]);
        }
        for (std::size_t k = 0; k < some.size(); ++k) {
            if (const Index likely = slots_[home_of(hashes[k])].position; likely != no_index)
                __builtin_prefetch(&names_[likely]);
        }
        for (std::size_t k = 0; k < some.size(); ++k)
            positions[first + k] = add(some[k], hashes[k]);
    }
}

}  // namespace muxflow::host
