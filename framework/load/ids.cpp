#include "load/ids.hpp"

#include <algorithm>
#include <numeric>

#include "support/numbers.hpp"
#include "table/formula_guard.hpp"

namespace muxflow::host {
namespace {

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_integer(std::string_view id) {
    if (id.starts_with('-')) id.remove_prefix(1);
    return !id.empty() && std::ranges::all_of(id, is_digit);
}

bool all_numbers(const Names& ids) {
    return std::ranges::all_of(
        ids, [](const std::string& id) { return is_integer(id) || parse_real(id); });
}

/// Positions by rising value. Bytes settle what a double cannot, such as ids of twenty digits.
std::vector<Index> numeric_order(const Names& ids) {
    std::vector<std::pair<double, Index>> keyed;
    for (const std::string& id : ids)
        keyed.emplace_back(parse_real(id).value_or(HUGE_VAL), static_cast<Index>(keyed.size()));
    std::ranges::sort(keyed, [&](const auto& a, const auto& b) {
        return a.first != b.first ? a.first < b.first : ids[a.second] < ids[b.second];
    });
    std::vector<Index> order(ids.size());
    std::ranges::transform(keyed, order.begin(), &std::pair<double, Index>::second);
    return order;
}

std::vector<Index> natural_order(const Names& ids, Axis axis) {
    if (axis == Axis::nodes ? std::ranges::all_of(ids, is_integer) : all_numbers(ids))
        return numeric_order(ids);
    std::vector<Index> order(ids.size());
    std::iota(order.begin(), order.end(), 0);
    if (axis == Axis::nodes)
        std::ranges::sort(order, [&](Index a, Index b) { return ids[a] < ids[b]; });
    return order;
}

}  // namespace

Token IdDictionary::Cache::token(std::string_view id) {
    constexpr std::size_t most_digits = 8;
    if (id.size() <= most_digits && !id.empty() && !has_leading_zero(id)) {
        Token number = 0;
        std::size_t digits = 0;
        for (; digits < id.size() && is_digit(id[digits]); ++digits)
            number = number * 10 + static_cast<Token>(id[digits] - '0');
        if (digits == id.size() && number < first_text) return number;
    }
    const Index known = seen_.add(id);
    if (known == tokens_.size()) {
        const std::scoped_lock lock(dictionary_->mutex_);
        tokens_.push_back(first_text + dictionary_->texts_.add(without_formula_guard(id)));
    }
    return tokens_[known];
}

std::string IdDictionary::text(Token token) const {
    return token < first_text ? std::to_string(token) : texts_.names()[token - first_text];
}

Labels IdOrder::settle(const IdDictionary& dictionary, Axis axis,
                       const std::optional<Roster>& roster) {
    Names ids;
    for (const Token token : seen_) ids.push_back(dictionary.text(token));
    if (roster) {
        const LabelIndex listed(roster->ids);
        const Names written = ids;
        unify_numbers(ids);
        for (std::size_t i = 0; i < ids.size(); ++i) {
            const Index as_written = listed.find(written[i]);
            indices_.slot(seen_[i]) = as_written != no_index ? as_written : listed.find(ids[i]);
        }
        return make_labels(roster->labels);
    }
    unify_numbers(ids);
    Names labels;
    for (const Index i : natural_order(ids, axis)) {
        if (labels.empty() || labels.back() != ids[i]) labels.push_back(ids[i]);
        indices_.slot(seen_[i]) = static_cast<Index>(labels.size() - 1);
    }
    return make_labels(std::move(labels));
}

std::optional<Token> IdOrder::unlisted() const {
    const auto found =
        std::ranges::find_if(seen_, [&](Token token) { return indices_[token] == no_index; });
    return found == seen_.end() ? std::nullopt : std::optional(*found);
}

void unify_numbers(Names& ids) {
    if (!all_numbers(ids)) return;
    for (std::string& id : ids) {
        if (!is_integer(id)) id = plain_integer(id).value_or(id);
    }
}

}  // namespace muxflow::host
