// Declares what the writers of text share.
#pragma once

#include <functional>
#include <string>

#include "data/network/network.hpp"
#include "io/output_file.hpp"

namespace muxflow::host {

/// Writes what append(item, text) adds for each item, in order. Threads format one batch of blocks
/// at a time, so the text is never all in memory.
void write_items(OutputFile& file, std::size_t count,
                 const std::function<void(std::size_t, std::string&)>& append);

/// Lists the entries of the supra-adjacency matrix for a format that is either all directed or all
/// undirected.
class ArcList {
public:
    /// The coupling is listed among the interlayer edges.
    explicit ArcList(const Network& network);

    /// If the list is directed, each undirected edge comes as two arcs; if not, it comes once.
    bool directed() const { return directed_; }
    const Network& network() const { return network_; }

    /// Calls visit(target replica, weight).
    template <class Visit>
    void for_each_intralayer(Index from, Visit visit) const {
        const Index first = from - from % network_.nodes();
        network_.intralayer().for_each(from, [&](Index node, double weight) {
            if (directed_ || from <= first + node) visit(first + node, weight);
        });
    }

    template <class Visit>
    void for_each_interlayer(Index from, Visit visit) const {
        network_.interlayer().for_each(from, [&](Index to, double weight) {
            if (directed_ || from < to) visit(to, weight);
        });
    }

private:
    Network network_;
    bool directed_;
};

}  // namespace muxflow::host
