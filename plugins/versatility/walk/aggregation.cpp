#include "versatility/walk/aggregation.hpp"

#include <armadillo>

namespace muxflow::versatility {
namespace {

/// Returns ln(a/b) to second order, and at most 2.
double log_ratio(double a, double b) {
    return 2 * (a - b) / (a + b);
}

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
    for (const bool mutual : {true, false}) {
        for_each_flow([&](Index a, Index b, double flow) {
            const auto [lighter, heavier] = std::minmax(heaviest[a].value, heaviest[b].value);
            if (flow >= (mutual ? heavier : lighter / 4) && group_of[a] == no_index &&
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

void sum_flows(const MarkovChain& fine, In x, CoarseChain& coarse) {
    for (std::size_t group = 0; group < coarse.chain.size(); ++group) {
        for (SparseEntry& arc : coarse.chain.arrivals[group]) arc.value = 0;
    }
    double* const* sum = coarse.rate_of.data();
    double within_groups = 0;
    for (const auto& [source, rate] : std::span(fine.arrivals[0].data(), fine.arrivals.items())) {
        *(*sum != nullptr ? *sum : &within_groups) += x[source] * rate;
        ++sum;
    }
    coarse.chain.sum_rates();
    coarse.factors.assign(coarse.chain.size(), 1.0);
}

CoarseChain merge_states(const MarkovChain& fine, In x, std::vector<Index> group_of, Index groups) {
    const RaggedArray<Index> members = members_by_group(group_of, groups);
    const auto for_each_arrival = [&](Index group, auto visit) {
        for (const Index state : members[group]) {
            for (const SparseEntry& arc : fine.arrivals[state]) visit(arc, group_of[arc.column]);
        }
    };
    SparseMatrix arrivals;
    std::vector<Index> listed_in(groups, no_index);
    for (Index group = 0; group < groups; ++group) {
        listed_in[group] = group;
        for_each_arrival(group, [&](const SparseEntry& /*arc*/, Index source) {
            if (std::exchange(listed_in[source], group) != group) arrivals.add({source, 0});
        });
        arrivals.close();
    }
    CoarseChain coarse{
        {}, LargeVector<double*>(fine.arrivals.items()), MarkovChain(std::move(arrivals))};
    std::vector<double*> rate_from(groups);
    for (Index group = 0; group < groups; ++group) {
        rate_from[group] = nullptr;
        for (SparseEntry& arc : coarse.chain.arrivals[group]) rate_from[arc.column] = &arc.value;
        for_each_arrival(group, [&](const SparseEntry& arc, Index source) {
            coarse.rate_of[&arc - fine.arrivals[0].data()] = rate_from[source];
        });
    }
    coarse.group_of = std::move(group_of);
    sum_flows(fine, x, coarse);
    return coarse;
}

/// Tells whether sweeps of the fine chain would be slow to move some group as a whole.
bool has_a_weak_link(const MarkovChain& fine, In x, const CoarseChain& coarse) {
    Vector flows(coarse.chain.size());
    for (std::size_t state = 0; state < x.size(); ++state)
        flows[coarse.group_of[state]] += x[state] * fine.leaving[state];
    return !std::ranges::equal(coarse.chain.leaving, flows,
                               [](double out, double all) { return out >= all / 50; });
}

/// On a well-mixed network pairs leave nearly all arcs, so groups grow until a level is cheap.
CoarseChain coarse_chain(const MarkovChain& fine, In x) {
    auto [group_of, groups] = group_states(fine, x);
    CoarseChain coarse = merge_states(fine, x, std::move(group_of), groups);
    while (3 * coarse.chain.arrivals.items() > 2 * fine.arrivals.items() &&
           coarse.chain.size() > always_eliminated && !has_a_weak_link(fine, x, coarse)) {
        const auto [larger, count] = group_states(coarse.chain, coarse.factors);
        for (Index& group : coarse.group_of) group = larger[group];
        coarse = merge_states(fine, x, std::move(coarse.group_of), count);
    }
    return coarse;
}

}  // namespace

void AndersonMixing::mix(const Call& call, Vector step, Out x) {
    constexpr std::size_t most_kept = 8;
    if (!moves_.empty()) add_scaled(call, moves_.back(), 1, step);
    if (steps_.size() == most_kept) {
        steps_.pop_front();
        moves_.pop_front();
        products_.pop_front();
        for (std::deque<double>& row : products_) row.pop_front();
    }
    steps_.push_back(std::move(step));
    products_.emplace_back();
    for (const Vector& other : steps_) products_.back().push_back(dot(call, steps_.back(), other));

    arma::mat products(steps_.size(), steps_.size());
    for (std::size_t a = 0; a < steps_.size(); ++a) {
        for (std::size_t b = 0; b <= a; ++b) products(a, b) = products(b, a) = products_[a][b];
    }
    const arma::vec scales = 1 / arma::sqrt(products.diag());
    products %= scales * scales.t();
    products.diag() += 1e-12;
    arma::vec weights;
    if (!products.is_finite() || !arma::solve(weights, products, scales)) {
        *this = {};
        return;
    }
    const arma::vec behind = arma::cumsum(weights % scales) / arma::dot(weights, scales);
    Vector jump(x.size());
    call.for_blocks(x.size(), row_grain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t a = 0; a < moves_.size(); ++a)
            serial_add_scaled(&jump[begin], -behind[a], &moves_[a][begin], end - begin);
        for (std::size_t i = begin; i < end; ++i) {
            // This is exp(jump) to second order, and the exact inverse of `log_ratio`.
            jump[i] = std::clamp(jump[i], -1.0, 1.0);
            x[i] *= (2 + jump[i]) / (2 - jump[i]);
        }
    });
    moves_.push_back(std::move(jump));
}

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
        if (depth == levels_.size()) {
            levels_.push_back(coarse_chain(chain, x));
        } else {
            sum_flows(chain, x, levels_[depth]);
        }
        CoarseChain& coarse = levels_[depth];
        cycle(coarse.chain, coarse.factors, depth + 1);
        // Long, thin networks need a second visit, and theirs are the levels that are cheap.
        if (depth % 2 == 1 && 9 * coarse.chain.arrivals.items() < 5 * chain.arrivals.items())
            cycle(coarse.chain, coarse.factors, depth + 1);
        for (std::size_t state = 0; state < x.size(); ++state)
            x[state] *= coarse.factors[coarse.group_of[state]];
    }
    sweep_states(chain, x, false);
}

double MultilevelAggregation::improve() {
    // Groups follow the flows, so they are made again once those have settled.
    if (!levels_.empty() && change_when_grouped_ > 1 && (change_ < 0.5 || cycles_ % 16 == 0))
        regroup();
    if (levels_.empty()) change_when_grouped_ = change_;
    Vector step = x_;
    cycle(chain_, x_, 0);
    // A factor common to all values is no change.
    const double common = call_.sum(x_.size(), vector_grain, [&](std::size_t i) {
        return step[i] / x_[i];
    }) / static_cast<double>(x_.size());
    const double factor = common > 0.5 && common < 2 ? common : 1 / std::ranges::max(x_);
    assign(call_, step, [&](std::size_t i) { return log_ratio(x_[i] *= factor, step[i]); });
    const auto [lowest, highest] = std::ranges::minmax(step);
    change_ = std::max(-lowest, highest);
    if (change_ < 1) {
        mixing_.mix(call_, std::move(step), x_);
    } else {
        mixing_ = {};
    }
    // Sweeps alone must gain a digit in every four cycles.
    if (++cycles_ % 4 == 1) {
        if (only_sweeps_ && change_ > earlier_change_ / 10) regroup();
        earlier_change_ = change_;
    }
    return change_;
}

void MultilevelAggregation::regroup() {
    only_sweeps_ = false;
    levels_.clear();
    coarsest_.reset();
    mixing_ = {};
}

}  // namespace muxflow::versatility
