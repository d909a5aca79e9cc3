#include "data/network/coupling.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace muxflow::host {

namespace {

std::tuple<Index, Index, double> sort_key(const LayerArc& arc) {
    return {arc.from, arc.to, arc.weight};
}

}  // namespace

Coupling Coupling::of_pairs(std::vector<LayerArc> arcs, bool present_only) {
    std::ranges::sort(arcs, {}, sort_key);
    std::vector<LayerArc> merged;
    for (const LayerArc& arc : arcs) {
        if (arc.from == arc.to || arc.weight == 0) continue;
        if (merged.empty() || merged.back().from != arc.from || merged.back().to != arc.to)
            merged.push_back({arc.from, arc.to, 0});
        merged.back().weight += arc.weight;
    }
    if (merged.empty()) return {};
    return {Kind::pairs, 0, 0, present_only,
            std::make_shared<const std::vector<LayerArc>>(std::move(merged))};
}

bool Coupling::is_possible(Index layers) const {
    if (!std::isfinite(forward) || !std::isfinite(backward) || forward < 0 || backward < 0)
        return false;
    const bool any = forward > 0 || backward > 0;
    if (kind == Kind::categorical) return any && forward == backward;
    if (kind != Kind::pairs) return kind == (any ? Kind::chain : Kind::none);
    const auto is_sound = [&](const LayerArc& arc) {
        return std::max(arc.from, arc.to) < layers && arc.from != arc.to && arc.weight > 0 &&
               std::isfinite(arc.weight);
    };
    const auto out_of_order = [](const LayerArc& a, const LayerArc& b) {
        return std::pair(a.from, a.to) >= std::pair(b.from, b.to);
    };
    return !any && arcs && !arcs->empty() && std::ranges::all_of(*arcs, is_sound) &&
           std::ranges::adjacent_find(*arcs, out_of_order) == arcs->end();
}

bool Coupling::is_symmetric() const {
    return kind == Kind::pairs ? *arcs == *transposed().arcs : forward == backward;
}

double Coupling::weight(Index from_layer, Index to_layer) const {
    if (kind == Kind::pairs) {
        const auto arc =
            std::ranges::lower_bound(*arcs, sort_key({from_layer, to_layer, 0}), {}, sort_key);
        return arc != arcs->end() && arc->from == from_layer && arc->to == to_layer ? arc->weight
                                                                                    : 0;
    }
    const bool neighbours = from_layer + 1 == to_layer || to_layer + 1 == from_layer;
    if (from_layer == to_layer || (kind == Kind::chain && !neighbours)) return 0;
    return to_layer > from_layer ? forward : backward;
}

std::vector<LayerArc> Coupling::layer_arcs(Index layers) const {
    if (kind == Kind::pairs) return *arcs;
    std::vector<LayerArc> all;
    const Index reach = kind == Kind::categorical ? layers : 1;
    for (Index from = 0; from < layers; ++from) {
        for (Index to = from - std::min(from, reach); to < layers && to <= from + reach; ++to) {
            if (weight(from, to) > 0) all.push_back({from, to, weight(from, to)});
        }
    }
    return all;
}

Coupling Coupling::transposed() const {
    if (kind != Kind::pairs) return {kind, backward, forward, present_only};
    std::vector<LayerArc> reversed;
    for (const LayerArc& arc : *arcs) reversed.push_back({arc.to, arc.from, arc.weight});
    return of_pairs(std::move(reversed), present_only);
}

Coupling Coupling::symmetrized(double (*combine)(double, double)) const {
    if (kind != Kind::pairs)
        return {kind, combine(forward, backward), combine(forward, backward), present_only};
    std::vector<LayerArc> both;
    for (const LayerArc& arc : *arcs) {
        const double back = weight(arc.to, arc.from);
        both.push_back({arc.from, arc.to, combine(arc.weight, back)});
        if (back == 0) both.push_back({arc.to, arc.from, both.back().weight});
    }
    return of_pairs(std::move(both), present_only);
}

Coupling Coupling::on_layers(const std::vector<Index>& new_layer) const {
    if (kind != Kind::pairs) return *this;
    std::vector<LayerArc> moved;
    for (const LayerArc& arc : *arcs) {
        if (new_layer[arc.from] != no_index && new_layer[arc.to] != no_index)
            moved.push_back({new_layer[arc.from], new_layer[arc.to], arc.weight});
    }
    return of_pairs(std::move(moved), present_only);
}

std::span<const LayerArc> arcs_leaving(std::span<const LayerArc> arcs, Index layer) {
    return {std::ranges::lower_bound(arcs, layer, {}, &LayerArc::from),
            std::ranges::upper_bound(arcs, layer, {}, &LayerArc::from)};
}

}  // namespace muxflow::host
