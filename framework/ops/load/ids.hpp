// This code maps the ids in a file to the nodes or layers of a network.
//
// While threads parse, an id is a token: a small number stands for itself, and other text gets the
// next free token. Only when all are known can they be put in order.
#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/labels.hpp"
#include "data/table/matching.hpp"

namespace muxflow::host {

using Token = Index;

/// A LabelList holds the nodes or layers that a file lists, in its order.
struct LabelList {
    std::string origin;  ///< Messages call the list by this name.
    Names ids;
    Names labels;
    bool open = false;  ///< If the list is open, ids that it lacks may follow its own.

    std::vector<Coordinates> coordinates{};  ///< There is one for each id, or none.

    static LabelList of_names(std::string origin, const Names& names) {
        return {std::move(origin), names, names};
    }
};

class IdDictionary {
public:
    static constexpr Token first_text = Token{1} << 24;

    /// Each thread has a cache, which takes the lock only for ids that it has not seen.
    class Cache {
    public:
        explicit Cache(IdDictionary& dictionary) : dictionary_(&dictionary) {}
        Token token(std::string_view id);
        /// Text gets a token that holds only until resolve_provisional(), which looks many up at
        /// once.
        Token provisional_token(std::string_view id);
        /// Returns the lasting token for each provisional one, less first_text.
        std::vector<Token> resolve_provisional();

    private:
        void enter_new_texts();

        IdDictionary* dictionary_;
        LabelCollector seen_;
        std::vector<Token> tokens_;
        std::string waiting_;
        std::vector<std::size_t> waiting_ends_;
    };

    std::string text(Token token) const;

private:
    std::mutex mutex_;
    LabelCollector texts_;
};

/// The map has a value for each token, which is no_index until set.
class TokenMap {
public:
    Index operator[](Token token) const {
        return token < IdDictionary::first_text ? numbers_[token]
                                                : texts_[token - IdDictionary::first_text];
    }

    Index& slot(Token token) {
        std::vector<Index>& slots = token < IdDictionary::first_text ? numbers_ : texts_;
        const std::size_t at =
            token < IdDictionary::first_text ? token : token - IdDictionary::first_text;
        if (at >= slots.size()) slots.resize(at + 1, no_index);
        return slots[at];
    }

private:
    std::vector<Index> numbers_;
    std::vector<Index> texts_;
};

/// An IdOrder collects the tokens that rows use, and then numbers them.
class IdOrder {
public:
    void see(Token token) {
        if (Index& slot = indices_.slot(token); slot == no_index) {
            slot = 0;
            seen_.push_back(token);
        }
    }

    /// Without a label list, nodes go in numeric order if all are integers and else in byte order;
    /// layers in numeric order or else as they came. An id that a closed list lacks gets no_index.
    Labels assign_indices(const IdDictionary& dictionary, Axis axis,
                          const std::optional<LabelList>& label_list, std::string_view date_order);

    Index operator[](Token token) const { return indices_[token]; }
    /// Returns the ids in the order in which they came.
    Names ids(const IdDictionary& dictionary) const;
    /// Returns the first token that the label list lacks.
    std::optional<Token> unlisted() const;

private:
    std::vector<Token> seen_;
    TokenMap indices_;
};

/// If all ids are numbers, writes the whole ones in plain digits: 1e+05 and 100000.0 are 100000.
void unify_numbers(Names& ids);

/// Returns the positions of the ids, in the order that they get without a label list.
/// Layers that are dates go in order of time, as the parameter `date_order` says.
std::vector<Index> natural_order(const Names& ids, Axis axis, std::string_view date_order = "auto");

/// Tells whether a file in which the ids come in this order gives them this order.
bool in_natural_order(const Names& ids, Axis axis);

/// Gives nodes and numbered layers that have no label list one of all integers from 0 or 1 to the
/// largest.
void fill_id_gaps(Names node_ids, Names layer_ids, std::optional<LabelList>& nodes,
                  std::optional<LabelList>& layers);

}  // namespace muxflow::host
