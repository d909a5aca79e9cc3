#include "engine/pipeline/graph.hpp"

#include <map>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>

namespace muxflow::host {
namespace {

/// Here an edge leads from a step to one that it reads, so a search finishes steps in running
/// order.
using StepGraph = boost::adjacency_list<boost::setS, boost::vecS, boost::directedS>;

struct Search {
    std::vector<std::size_t> path;
    std::vector<std::size_t> finished;
    std::vector<std::vector<std::size_t>> cycles;
};

struct SearchVisitor : boost::default_dfs_visitor {
    Search* search;

    void discover_vertex(std::size_t step, const StepGraph& /*graph*/) const {
        search->path.push_back(step);
    }
    void back_edge(StepGraph::edge_descriptor edge, const StepGraph& graph) const {
        search->cycles.emplace_back(std::ranges::find(search->path, boost::target(edge, graph)),
                                    search->path.end());
    }
    void finish_vertex(std::size_t step, const StepGraph& /*graph*/) const {
        search->path.pop_back();
        search->finished.push_back(step);
    }
};

Diagnostic cycle_diagnostic(const std::vector<Step>& steps, const std::vector<std::size_t>& cycle) {
    const Step& first = steps[cycle.front()];
    Names names;
    for (const std::size_t step : cycle) names.push_back(steps[step].name);
    names.push_back(first.name);
    std::ranges::reverse(names);  // The message follows the flow of values.
    const auto input =
        std::ranges::find(first.inputs, steps[cycle[1 % cycle.size()]].name, &InputSpec::step);
    return {input->where,
            fmt::format("these steps form a cycle: {}; one of them must read another step",
                        join(names, " -> "))};
}

}  // namespace

void sort_steps(std::vector<Step>& steps, Diagnostics& diagnostics) {
    std::map<std::string_view, std::size_t> positions;
    for (const Step& step : steps) positions.emplace(step.name, positions.size());
    StepGraph graph(steps.size());
    for (const Step& step : steps) {
        for (const InputSpec& input : step.inputs)
            boost::add_edge(positions.at(step.name), positions.at(input.step), graph);
    }
    Search search;
    std::vector<boost::default_color_type> colors(steps.size());
    boost::depth_first_search(graph, SearchVisitor{{}, &search}, colors.data());
    for (const auto& cycle : search.cycles) diagnostics.push_back(cycle_diagnostic(steps, cycle));

    std::vector<Step> sorted;
    for (const std::size_t step : search.finished) sorted.push_back(std::move(steps[step]));
    steps = std::move(sorted);
}

std::string to_dot(const Plan& plan) {
    constexpr std::array shapes{"cylinder", "box", "ellipse", "note"};
    std::string dot = "digraph pipeline {\n    rankdir=LR;\n";
    for (const Step& step : plan.steps) {
        dot += fmt::format("    \"{0}\" [label=\"{0}\\n{1}\", shape={2}];\n", step.name,
                           step.op->name, shapes.at(static_cast<std::size_t>(step.op->kind)));
        Names drawn;
        for (const InputSpec& input : step.inputs) {
            std::string arc = fmt::format(
                "    \"{}\" -> \"{}\"{};\n", input.step, step.name,
                input.param == "input" ? "" : fmt::format(" [label=\"{}\"]", input.param));
            if (!contains(drawn, arc)) drawn.push_back(std::move(arc));
        }
        dot += join(drawn, "");
    }
    return dot + "}\n";
}

}  // namespace muxflow::host
