// The ops of docs/plugins.md, one of each kind.
#include <algorithm>
#include <string>

#include <muxflow/plugin.hpp>

namespace {

void strength(const muxflow::Call& call) {
    const muxflow::Network& network = call.network();
    const auto least = call.get<double>("least");
    const std::span<double> sums = call.table("nodes").reals("strength");
    std::ranges::fill(sums, 0);
    network.for_each_supra_arc([&](muxflow::Index from, muxflow::Index /*to*/, double weight) {
        if (weight >= least) sums[network.node_of(from)] += weight;
    });
}

muxflow::Op strength_op() {
    return {
        .name = "strength",
        .help = "The weight that leaves a node, coupling included.",
        .run = strength,
        .params = {muxflow::Param::real("least", "Lighter arcs do not count.").default_value(0)},
        .tables = {muxflow::Table("nodes", muxflow::Rows::nodes, "One row a node.")
                       .real("strength", "The sum over all layers.")}};
}

// Each row holds a layer, a node, and pairs of a neighbour and a weight.
void load_neighbours(const muxflow::Call& call) {
    const muxflow::NetworkBuilder network = call.builder();
    const bool directed = call.get<bool>("directed");
    call.for_each_row("path", ' ', [&](const muxflow::TextRow& row) {
        const muxflow::Index layer = network.layer(row[0], directed);
        const muxflow::Index node = network.node(row[1]);
        // The host puts the file and the line in front of this message.
        if (row.size() % 2 != 0) throw muxflow::Error("each neighbour needs a weight after it");
        for (std::size_t field = 2; field < row.size(); field += 2)
            network.add_edge(node, network.node(row[field]), layer, row.number(field + 1));
    });
}

muxflow::Op neighbours_op() {
    return {.name = "neighbours",
            .help = "Reads rows of a layer, a node, and pairs of a neighbour and a weight.",
            .run = load_neighbours,
            .params = {muxflow::Param::input_file("path", "The .neighbours file.").required(),
                       muxflow::Param::boolean("directed", "Whether edges are directed.", false)},
            .kind = muxflow::Op::Kind::load_network,
            .suffix = ".neighbours",
            .sample = "work ann bob 2 cy 1\nwork dee\nlunch bob cy 0.5\n"};
}

// Keeps the intralayer edges that another network lacks.
void subtract(const muxflow::Call& call) {
    const muxflow::Network& network = call.network();
    const muxflow::Network other = call.network("other");
    const muxflow::NetworkBuilder result = call.builder();
    result.start_from(network);
    for (muxflow::Index from = 0; from < network.replicas(); ++from) {
        network.for_each_intralayer_arc(from, [&](muxflow::Index to, double weight) {
            if (other.intralayer()[from].contains(network.node_of(to))) return;
            result.add_edge(network.node_of(from), network.node_of(to), network.layer_of(from),
                            weight);
        });
    }
}

muxflow::Op subtract_op() {
    return {.name = "subtract",
            .help = "Keeps the intralayer edges that another network lacks.",
            .run = subtract,
            .params = {muxflow::Param::network("other", "The edges to take away.").required()},
            .kind = muxflow::Op::Kind::network_to_network};
}

void write_nodes(const muxflow::Call& call) {
    for (muxflow::Index node = 0; node < call.network().nodes(); ++node)
        call.write("path", call.node_label(node) + "\n");
}

muxflow::Op node_list_op() {
    return {.name = "node_list",
            .help = "Writes the labels of the nodes, one a line.",
            .run = write_nodes,
            .params = {muxflow::Param::output_file("path", "Within the output folder.").required()},
            .kind = muxflow::Op::Kind::export_network};
}

}  // namespace

MUXFLOW_PLUGIN("tutorial", "1.0", "One op of each kind.", strength_op(), neighbours_op(),
               subtract_op(), node_list_op())
