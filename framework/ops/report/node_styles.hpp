// Derives sizes and colours for a network's nodes, from the results of other steps.
#pragma once

#include "ops/report/plot/axes.hpp"
#include "ops/report/table_view.hpp"

namespace muxflow::host::report {

class NodeStyles {
public:
    /// Takes the columns that `size` and `colour` name, or else the first score and the first
    /// groups that were found on this network. Without a score, the size is the number of edges.
    NodeStyles(Context& context, const Input& network, const std::vector<StepTables>& steps);

    /// Returns a score for each node.
    const RealCells& scores() const { return scores_; }
    /// The area grows with the score.
    double radius(double score, double largest_radius) const;
    plot::Colour colour(Index layer, Index node) const;

    /// Returns sentences that name the columns.
    const std::string& sources() const { return sources_; }
    bool are_swept() const { return are_swept_; }
    plot::Legend size_legend(double largest_radius) const;
    const plot::Legend& colour_legend() const { return colour_legend_; }

private:
    void take_scores(const TableView& view, const Column& column);
    void take_degrees();
    /// Returns false if none of the table's rows is about this network.
    bool take_groups(const TableView& view, const Column& column);

    const Network& network_;
    std::string sources_;
    bool are_swept_ = false;
    std::string size_title_;
    RealCells scores_;
    plot::Range range_{0, 0};
    std::vector<Index> ranks_;  ///< Each node, or each replica, has its group's rank.
    plot::Legend colour_legend_;
};

}  // namespace muxflow::host::report
