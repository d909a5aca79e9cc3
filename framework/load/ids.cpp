#include "load/ids.hpp"

#include <algorithm>
#include <numeric>

#include "support/machine.hpp"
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

std::vector<Index> find_in_roster(const Names& written, const Names& unified,
                                  const Roster& roster) {
    std::vector<Index> positions(written.size(), no_index);
    // Edges may name the labels and not the ids, but never both.
    for (const Names* keys : {&roster.ids, &roster.labels}) {
        const LabelIndex index(*keys);
        for (std::size_t i = 0; i < written.size(); ++i) {
            positions[i] = index.find(written[i]);
            if (positions[i] == no_index) positions[i] = index.find(unified[i]);
        }
        if (std::ranges::any_of(positions, [](Index position) { return position != no_index; }))
            break;
    }
    return positions;
}

/// The first and the last of the positions that the ids stand for; nothing if they are no
/// positions.
std::optional<std::pair<std::int64_t, std::int64_t>> index_range(Names ids) {
    unify_numbers(ids);
    std::pair<std::int64_t, std::int64_t> range{1, 0};
    for (const std::string& id : ids) {
        const auto number = parse_integer(id);
        if (!number || *number < 0 || std::to_string(*number) != id) return std::nullopt;
        range = {std::min(range.first, *number), std::max(range.second, *number)};
    }
    return range;
}

}  // namespace

bool in_natural_order(const Names& ids, Axis axis) {
    return std::ranges::is_sorted(natural_order(ids, axis));
}

void fill_id_gaps(Names node_ids, Names layer_ids, std::optional<Roster>& nodes,
                  std::optional<Roster>& layers) {
    const std::uint64_t named_layers = layer_ids.size();
    const auto node_range = nodes ? std::nullopt : index_range(std::move(node_ids));
    const auto layer_range = layers ? std::nullopt : index_range(std::move(layer_ids));
    if (!nodes && !node_range)
        throw Error("ids = \"index\" needs nodes that are whole numbers from 0 or 1; leave it out");
    const auto length = [](const auto& range) {
        return static_cast<std::uint64_t>(range->second - range->first) + 1;
    };
    const std::uint64_t node_count = node_range ? length(node_range) : nodes->ids.size();
    const std::uint64_t layer_count = layer_range ? length(layer_range) : named_layers;
    check_replica_limit(node_count, layer_count);
    require_memory(250.0 * static_cast<double>(node_count + layer_count),
                   "filling the gaps between ids", "leave out ids = \"index\"");
    const auto roster_of = [](const auto& range) {
        Names ids;
        for (std::int64_t id = range->first; id <= range->second; ++id)
            ids.push_back(std::to_string(id));
        return Roster::of_names("", ids);
    };
    if (node_range) nodes = roster_of(node_range);
    if (layer_range) layers = roster_of(layer_range);
}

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

Names IdOrder::ids(const IdDictionary& dictionary) const {
    Names texts;
    for (const Token token : seen_) texts.push_back(dictionary.text(token));
    return texts;
}

Labels IdOrder::settle(const IdDictionary& dictionary, Axis axis,
                       const std::optional<Roster>& roster) {
    const Names written = ids(dictionary);
    Names unified = written;
    unify_numbers(unified);
    std::vector<Index> listed = roster ? find_in_roster(written, unified, *roster)
                                       : std::vector<Index>(written.size(), no_index);
    Names labels = roster ? roster->labels : Names{};
    if (!roster || roster->open) {
        const LabelIndex taken(roster ? roster->labels : labels);
        const std::string* previous = nullptr;
        for (const Index i : natural_order(unified, axis)) {
            if (listed[i] != no_index) continue;
            if (previous == nullptr || *previous != unified[i])
                labels.push_back(*(previous = &unified[i]));
            if (taken.find(unified[i]) == no_index)
                listed[i] = static_cast<Index>(labels.size() - 1);
        }
    }
    for (std::size_t i = 0; i < seen_.size(); ++i) indices_.slot(seen_[i]) = listed[i];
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
