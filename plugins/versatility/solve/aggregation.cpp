#include "versatility/solve/aggregation.hpp"

#include <armadillo>

namespace muxflow::versatility {
namespace {

void sweep_states(const MarkovChain& chain, Vector& x, bool forwards) {
    for (std::size_t k = 0; k < x.size(); ++k) {
        const std::size_t state = forwards ? k : x.size() - 1 - k;
        const double value = row_product(chain.arrivals[state], x.data()) / chain.leaving[state];
        x[state] = value > 1e-150 ? std::min(value, 1e150) : 1e-150;
    }
}

/// Pairs states along flows that are nearly their heaviest. A state that is left over joins the
/// group at the other end of its heaviest flow. Returns each state's group, and their number.
std::pair<std::vector<Index>, Index> group_states(const MarkovChain& chain, In x) {
    const auto for_each_flow = [&](auto visit) {
        for (Index state = 0; state < chain.size(); ++state) {
            for (const auto& [source, rate] : chain.arrivals[state])
                visit(state, source, x[source] * rate);
        }
    };
    std::vector<SparseEntry> heaviest(chain.size(), {no_index, -1});
    for_each_flow([&](Index a, Index b, double flow) {
        if (flow > heaviest[a].value) heaviest[a] = {b, flow};
        if (flow > heaviest[b].value) heaviest[b] = {a, flow};
    });
    std::vector<Index> group_of(chain.size(), no_index);
    Index groups = 0;
    for (const double share : {1.0, 0.25}) {
        for_each_flow([&](Index a, Index b, double flow) {
            const auto [lighter, heavier] = std::minmax(heaviest[a].value, heaviest[b].value);
            if (flow >= share * (share == 1 ? heavier : lighter) && group_of[a] == no_index &&
                group_of[b] == no_index)
                group_of[a] = group_of[b] = groups++;
        });
    }
    for (Index state = 0; state < chain.size(); ++state) {
        if (group_of[state] == no_index) group_of[state] = group_of[heaviest[state].column];
    }
    renumber_groups(group_of);  // Groups keep the order of their states, which suits the cache.
    return {std::move(group_of), groups};
}

}  // namespace

MultilevelAggregation::MultilevelAggregation(const Call& call, const MarkovChain& chain)
    : call_(call), chain_(chain), x_(chain.size(), 1.0) {}

void MultilevelAggregation::cycle(const MarkovChain& chain, Vector& x, std::size_t depth) {
    call_.check_interrupt();
    if (chain.size() <= always_eliminated) {
        if (!coarsest_) coarsest_.emplace(call_, chain.arrivals);
        x = coarsest_->stationary(transposed(chain.arrivals));
        return;
    }
    sweep_states(chain, x, true);
    if (!only_sweeps_) {
        if (depth == levels_.size()) levels_.push_back(coarse_level(chain, x));
        Level& coarse = levels_[depth];
        for (std::size_t group = 0; group < coarse.chain.size(); ++group) {
            for (SparseEntry& arc : coarse.chain.arrivals[group]) arc.value = 0;
        }
        for (std::size_t state = 0, arc = 0; state < chain.size(); ++state) {
            for (const auto& [source, rate] : chain.arrivals[state]) {
                if (SparseEntry* sum = coarse.coarse_arc_of[arc++]) sum->value += x[source] * rate;
            }
        }
        coarse.chain.sum_rates();
        coarse.factors.assign(coarse.chain.size(), 1.0);
        cycle(coarse.chain, coarse.factors, depth + 1);
        if (getenv("W") && depth % atoi(getenv("W")) == std::size_t(atoi(getenv("W")) - 1))
            cycle(coarse.chain, coarse.factors, depth + 1);
        for (std::size_t state = 0; state < x.size(); ++state)
            x[state] *= coarse.factors[coarse.group_of[state]];
    }
    sweep_states(chain, x, false);
}

MultilevelAggregation::Level MultilevelAggregation::coarse_level(const MarkovChain& chain, In x) {
    auto [group_of, groups] = group_states(chain, x);
    const RaggedArray<Index> members = members_by_group(group_of, groups);
    SparseMatrix arrivals;
    std::vector<Index> listed_in(groups, no_index);
    for (Index group = 0; group < groups; ++group) {
        listed_in[group] = group;
        for (const Index state : members[group]) {
            for (const SparseEntry& arc : chain.arrivals[state]) {
                if (std::exchange(listed_in[group_of[arc.column]], group) != group)
                    arrivals.add({group_of[arc.column], 0});
            }
        }
        arrivals.close();
    }
    Level level{std::move(group_of), LargeVector<SparseEntry*>(chain.arrivals.items()),
                MarkovChain(std::move(arrivals))};
    std::vector<SparseEntry*> arc_from(groups);
    for (Index group = 0; group < groups; ++group) {
        arc_from[group] = nullptr;
        for (SparseEntry& arc : level.chain.arrivals[group]) arc_from[arc.column] = &arc;
        for (const Index state : members[group]) {
            for (const SparseEntry& arc : chain.arrivals[state])
                level.coarse_arc_of[&arc - chain.arrivals[0].data()] =
                    arc_from[level.group_of[arc.column]];
        }
    }
    if (getenv("DBG"))
        fprintf(stderr, "# level %zu arcs %zu\n", level.chain.size(), level.chain.arrivals.items());
    return level;
}

double MultilevelAggregation::improve() {
    // Groups follow the flows, so they are made again once those have settled.
    if (change_when_grouped_ > 2 && (change_ < 0.5 || cycles_ % 8 == 0)) {
        levels_.clear();
        coarsest_.reset();
    }
    if (levels_.empty()) {
        change_when_grouped_ = change_;
        steps_.clear();
        jumps_.clear();
    }
    Vector step = x_;
    cycle(chain_, x_, 0);
    const double largest = std::ranges::max(x_);
    assign(call_, step, [&](std::size_t i) { return std::log((x_[i] /= largest) / step[i]); });
    const double mean = total(call_, step) / static_cast<double>(step.size());
    assign(call_, step, [&](std::size_t i) { return step[i] - mean; });
    const auto [lowest, highest] = std::ranges::minmax(step);
    const double before = std::exchange(change_, highest - lowest);
    if (++cycles_ > 3 && change_ > before / 2) coarsen();
    if (!only_sweeps_ && change_ < 2) accelerate(std::move(step));
    return change_;
}

/// Anderson's method (1965) jumps to the mix of the last vectors whose steps cancel best.
void MultilevelAggregation::accelerate(Vector step) {
    const std::size_t most_kept = getenv("K") ? atoi(getenv("K")) : 8;
    // Each vector is kept as its logarithm's distance from the newest.
    if (steps_.size() > most_kept) {
        steps_.pop_front();
        jumps_.pop_front();
    }
    const std::size_t count = steps_.size();
    arma::mat products(count + 1, count + 1);
    steps_.push_back(std::move(step));
    for (std::size_t a = 0; a <= count; ++a) {
        for (std::size_t b = 0; b <= a; ++b)
            products(a, b) = products(b, a) = dot(call_, steps_[a], steps_[b]);
    }
    const arma::vec scales = 1 / arma::sqrt(products.diag());
    arma::vec weights;
    if (!scales.is_finite() ||
        !arma::solve(weights,
                     products % (scales * scales.t()) + 1e-12 * arma::eye(count + 1, count + 1),
                     scales)) {
        steps_.clear();
        jumps_.clear();
        return;
    }
    weights %= scales;
    weights /= arma::accu(weights);
    // Result a lies jumps[a] + steps[a + 1] before result a + 1.
    const arma::vec behind = arma::cumsum(weights);
    Vector jump(x_.size());
    call_.for_blocks(x_.size(), row_grain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t a = 0; a < count; ++a) {
            serial_add_scaled(&jump[begin], -behind[a], &jumps_[a][begin], end - begin);
            serial_add_scaled(&jump[begin], -behind[a], &steps_[a + 1][begin], end - begin);
        }
        for (std::size_t i = begin; i < end; ++i)
            x_[i] *= std::exp(jump[i] = std::clamp(jump[i], -2.0, 2.0));
    });
    jumps_.push_back(std::move(jump));
}

}  // namespace muxflow::versatility
