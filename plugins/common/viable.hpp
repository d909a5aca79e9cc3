// The largest viable component: the largest set of nodes that is connected within itself in every
// layer, ignoring direction (Baxter, Dorogovtsev, Goltsev and Mendes, 2012).
#pragma once

#include <span>
#include <vector>

#include <muxflow/call.hpp>

namespace muxflow {

/// Keeps the nodes in classes that no viable set crosses. It splits the largest class by its
/// components in one layer after another, until the largest class survives them all. Removing nodes
/// can only split further, so a search goes on from the classes it has.
class ViableSearch {
public:
    explicit ViableSearch(const Call& call);

    void remove(Index node) { class_of_[node] = no_index; }

    /// In rising order; empty if no two nodes are viable. Of equal sets, that with the earliest
    /// node. Valid until the next call.
    std::span<const Index> largest();

private:
    struct Class {
        std::vector<Index> members;  ///< Rising; removed ones go when the class is next looked at.
        Index next_layer = 0;
        Index layers_passed = 0;  ///< In a row, without a split.

        bool operator<(const Class& other) const {
            return members.size() != other.members.size() ? members.size() < other.members.size()
                                                          : members.front() > other.members.front();
        }
    };

    void keep(Class group);
    void split(Class group);

    const Call& call_;
    std::vector<Class> heap_;
    std::vector<Index> class_of_;  ///< A class goes by its first node; no_index if out of the race.
    std::vector<Index> place_;     ///< Among the members of its class.
};

}  // namespace muxflow
