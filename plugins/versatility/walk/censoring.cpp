#include "versatility/walk/censoring.hpp"

namespace muxflow::versatility {
namespace {

std::vector<Index> number_kept_states(const MarkovChain& whole) {
    std::vector<std::size_t> departures(whole.size());
    for (std::size_t state = 0; state < whole.size(); ++state) {
        for (const SparseEntry& arc : whole.arrivals[state]) ++departures[arc.column];
    }
    std::vector<Index> kept_as(whole.size());
    std::vector<bool> needed(whole.size());
    const auto is_left_out = [&](const SparseEntry& arc) {
        return kept_as[arc.column] == no_index;
    };
    for (Index state = 0, kept = 0; state < whole.size(); ++state) {
        const auto arcs = whole.arrivals[state];
        constexpr std::size_t most_added = 4;
        if (arcs.size() * departures[state] > arcs.size() + departures[state] + most_added ||
            needed[state] || std::ranges::any_of(arcs, is_left_out)) {
            kept_as[state] = kept++;
            continue;
        }
        kept_as[state] = no_index;
        for (const SparseEntry& arc : arcs) needed[arc.column] = true;
    }
    return kept_as;
}

}  // namespace

std::optional<CensoredChain> censor_sparse_states(const MarkovChain& whole) {
    std::vector<Index> kept_as = number_kept_states(whole);
    const auto left_out = static_cast<std::size_t>(std::ranges::count(kept_as, no_index));
    if (10 * left_out < whole.size()) return std::nullopt;
    SparseMatrix arrivals;
    Vector rates(whole.size() - left_out);
    std::vector<Index> sources;
    bool underflows = false;
    for (Index state = 0; state < whole.size(); ++state) {
        if (kept_as[state] == no_index) continue;
        const auto add = [&](Index source, double rate) {
            if (source == state) return;
            underflows |= rate < 1e-130;
            if (rates[kept_as[source]] == 0) sources.push_back(kept_as[source]);
            rates[kept_as[source]] += rate;
        };
        for (const auto& [source, rate] : whole.arrivals[state]) {
            if (kept_as[source] != no_index) {
                add(source, rate);
                continue;
            }
            for (const SparseEntry& before : whole.arrivals[source])
                add(before.column, before.value * (rate / whole.leaving[source]));
        }
        for (const Index source : sources) arrivals.add({source, std::exchange(rates[source], 0)});
        arrivals.close();
        sources.clear();
    }
    if (underflows) return std::nullopt;
    return CensoredChain{MarkovChain(std::move(arrivals)), std::move(kept_as)};
}

Vector uncensor(const MarkovChain& whole, const CensoredChain& censored, In values) {
    Vector x(whole.size());
    for (std::size_t state = 0; state < x.size(); ++state)
        x[state] = censored.kept_as[state] != no_index ? values[censored.kept_as[state]] : 0;
    for (std::size_t state = 0; state < x.size(); ++state) {
        if (censored.kept_as[state] == no_index)
            x[state] = row_product(whole.arrivals[state], x.data()) / whole.leaving[state];
    }
    return x;
}

}  // namespace muxflow::versatility
