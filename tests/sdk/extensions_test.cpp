// What a plugin can do through the named extensions of the ABI.
#include <muxflow/toolkit/random.hpp>

#include "data/network/alignment.hpp"
#include "helpers/dense.hpp"
#include "sdk/plugin_op.hpp"

namespace muxflow::host {
namespace {

using SdkKind = sdk::Op::Kind;

sdk::Table cell_table() {
    return sdk::Table("cells", Rows::custom, "").real("value", "");
}

void write_cells(const Call& call, const Numbers& values) {
    std::ranges::copy(values, call.table("cells", values.size()).reals("value").begin());
}

Numbers cells_of(const arma::mat& matrix) {
    return {matrix.begin(), matrix.end()};
}

Numbers supra_cells(const sdk::Network& network) {
    arma::mat matrix(network.replicas(), network.replicas(), arma::fill::zeros);
    network.for_each_supra_arc([&](Index from, Index to, double weight) {
        if (matrix(from, to) != 0 || weight <= 0) FAIL("an arc comes twice, or has no weight");
        matrix(from, to) = weight;
    });
    return cells_of(matrix);
}

Network labelled(const std::string& rows, bool directed = true) {
    const Scratch folder;
    folder.write("e.csv", "source,source_layer,target,target_layer,weight\n" + rows);
    return run_op("edgelist", fmt::format("path = 'e.csv', directed = {}", directed),
                  {.folder = folder.path()})
        .network();
}

TEST_CASE("for_each_supra_arc visits each entry of the dense matrix once, in C++ and in C") {
    const Sketch sketch = random_sketch(GENERATE(range(0, sketch_variety)));
    const auto in_cpp = [](const Call& call) { write_cells(call, supra_cells(call.network())); };
    const Outcome found = run_sdk_op({.name = "op",
                                      .run = in_cpp,
                                      .tables = {cell_table()},
                                      .takes_pair_coupling = GENERATE(false, true)},
                                     "", {.network = sketch.network()});
    CHECK(distance(found.numbers("cells.value"), cells_of(supra(sketch))) < 1e-15);

    static arma::mat visited;
    visited.zeros(sketch.replicas(), sketch.replicas());
    const sdk::detail::Plugin plugin(
        "test", "1", "",
        {{"op", "", nullptr, {}, {sdk::Table("t", Rows::custom, "").real("x", "")}}});
    muxflow_op op = *plugin.raw()->ops;
    op.run = [](const muxflow_call* call, const void*) {
        const auto* service =
            static_cast<const muxflow_supra_service*>(call->service(MUXFLOW_SUPRA_SERVICE));
        Call(*call).table("t", 0);
        return service->for_each_arc(
            call, call->network,
            [](void*, Index from, Index to, double weight) -> muxflow_status {
                visited(from, to) += weight;
                return MUXFLOW_OK;
            },
            nullptr);
    };
    muxflow_plugin in_c = *plugin.raw();
    in_c.ops = &op;
    run_op(read_declarations(in_c).ops.front(), "", {.network = sketch.network()});
    CHECK(distance(cells_of(visited), cells_of(supra(sketch))) < 1e-15);
}

TEST_CASE("a block product gives each vector the bytes of a single product") {
    const auto body = [](const Call& call) {
        const sdk::Network& network = call.network();
        RandomStream random(1, 0);
        for (const Index width : {1, 3, 8, 15}) {
            arma::mat x(width, network.replicas());
            for (double& value : x) value = random.real() - 0.3;
            arma::mat y = x;
            arma::mat transposed = x;
            call.multiply_block(network, width, {x.memptr(), x.size()}, {y.memptr(), y.size()});
            call.multiply_block_transposed(network, width, {x.memptr(), x.size()},
                                           {transposed.memptr(), y.size()});
            Numbers single(network.replicas());
            for (Index k = 0; k < width; ++k) {
                call.multiply(network, cells_of(x.row(k)), single);
                CHECK(single == cells_of(y.row(k)));
                call.multiply_transposed(network, cells_of(x.row(k)), single);
                CHECK(single == cells_of(transposed.row(k)));
            }
        }
        Numbers too_short(network.replicas());
        CHECK_THROWS_WITH(call.multiply_block(network, 2, too_short, too_short),
                          Contains("wrong length"));
        write_cells(call, {});
    };
    run_sdk_op({.name = "op", .run = body, .tables = {cell_table()}, .takes_pair_coupling = true},
               "", {.network = random_sketch(GENERATE(range(0, sketch_variety))).network()});
}

TEST_CASE("a transform that copies every edge gives the same network") {
    const Network network = random_sketch(GENERATE(range(0, sketch_variety))).network();
    const auto copy = [](const Call& call) {
        const sdk::Network& from = call.network();
        const NetworkBuilder to = call.builder();
        to.start_from(from);
        for (Index a = 0; a < from.replicas(); ++a) {
            const auto add = [&](Index b, double weight) {
                to.add_interlayer_edge(from.node_of(a), from.layer_of(a), from.node_of(b),
                                       from.layer_of(b), weight);
            };
            from.for_each_intralayer_arc(a, add);
            const Row row = from.interlayer()[a];
            for (std::size_t k = 0; k < row.size(); ++k) add(row.targets[k], row.weight(k));
        }
    };
    const Outcome copied = run_sdk_op({.name = "op",
                                       .run = copy,
                                       .kind = SdkKind::network_to_network,
                                       .takes_pair_coupling = true},
                                      "", {.network = network});
    CHECK(list_entries(copied.network().with_listed_coupling()) ==
          list_entries(network.with_listed_coupling()));
    CHECK(copied.network().metadata().layer_directed == network.metadata().layer_directed);
    CHECK(copied.notes().empty());
    CHECK(copied.warnings().empty());
}

TEST_CASE("a table becomes a coupled network, or another table") {
    const Arguments arguments{
        .tables = {{"input", table_from("node_a,node_b,layer\nb,a,x\nb,a,x\nc,b,y\n")}}};
    const auto build = [](const Call& call) {
        const auto table = call.get<InputTable>("input");
        const NetworkBuilder network = call.builder();
        for (std::size_t row = 0; row < table.rows(); ++row) {
            const Index source = network.node(table["node_a"].text(row));
            network.add_edge(source, network.node(table["node_b"].text(row)),
                             network.layer(table["layer"].text(row), true));
        }
        network.set_coupling({.next = 3, .present_only = true});
        CHECK_THROWS_WITH(call.network(), Contains("has none"));
    };
    const Network network =
        run_sdk_op({.name = "op", .run = build, .kind = SdkKind::table_to_network}, "", arguments)
            .network();
    CHECK(list_entries(network.with_listed_coupling()) ==
          list_entries(labelled("b,x,a,x,2\nc,y,b,y,1\nb,x,b,y,3\n")));
    CHECK(*network.metadata().nodes == Names{"b", "a", "c"});

    const auto count = [](const Call& call) {
        write_cells(call, {static_cast<double>(call.get<InputTable>("input").rows())});
    };
    CHECK(
        run_sdk_op(
            {.name = "op", .run = count, .tables = {cell_table()}, .kind = SdkKind::table_to_table},
            "", arguments)
            .number("cells.value") == 3);
}

TEST_CASE("the builder refuses what would make an impossible network") {
    const auto build = [](void (*body)(const Call&)) {
        run_sdk_op({.name = "op", .run = body, .kind = SdkKind::load_network}, "", {});
    };
    CHECK_THROWS_WITH(build([](const Call&) {}), Contains("has no nodes"));
    CHECK_THROWS_WITH(build([](const Call& call) { call.builder().node(""); }),
                      Contains("is empty"));
    CHECK_THROWS_WITH(build([](const Call& call) { call.builder().node("\xff"); }),
                      Contains("not UTF-8"));
    CHECK_THROWS_WITH(build([](const Call& call) { call.builder().add_edge(0, 0, 0); }),
                      Contains("has not named"));
    CHECK_THROWS_WITH(
        build([](const Call& call) { call.builder().set_coupling({.all_pairs = 1, .next = 1}); }),
        Contains("do not fit its kind"));
    CHECK_THROWS_WITH(build([](const Call& call) {
                          call.builder().layer("x", true);
                          call.builder().layer("x", false);
                      }),
                      Contains("both directed and undirected"));
    CHECK_THROWS_WITH(build([](const Call& call) {
                          call.builder().add_edge(call.builder().node("a"), 0,
                                                  call.builder().layer("x", true), no_real);
                      }),
                      Contains("must be finite"));
}

TEST_CASE("declarations that do not fit their kind are refused") {
    const auto declare = [](const sdk::Op& op) { run_sdk_op(op, "", {}); };
    const auto idle = [](const Call&) {};
    CHECK_THROWS_WITH(declare({.name = "op", .run = idle, .kind = SdkKind::export_network}),
                      Contains("needs an output file"));
    CHECK_THROWS_WITH(declare({.name = "op", .run = idle, .kind = SdkKind::load_table}),
                      Contains("needs a table"));
    CHECK_THROWS_WITH(declare({.name = "op",
                               .run = idle,
                               .params = {Param::output_file("path", "")},
                               .tables = {cell_table()}}),
                      Contains("is no export"));
    CHECK_THROWS_WITH(declare({.name = "op",
                               .run = idle,
                               .tables = {sdk::Table("t", Rows::nodes, "").real("x", "")},
                               .kind = SdkKind::load_table}),
                      Contains("as text"));
    CHECK_THROWS_WITH(
        declare({.name = "op", .run = idle, .kind = SdkKind::load_network, .suffix = ".x"}),
        Contains("has a suffix"));
}

TEST_CASE("an export that fails leaves no file") {
    const Scratch folder;
    const auto body = [](const Call& call) {
        call.write("path", std::string(100'000, 'x'));
        throw sdk::Error("too late");
    };
    CHECK_THROWS_WITH(
        run_sdk_op({.name = "op",
                    .run = body,
                    .params = {Param::output_file("path", "")},
                    .kind = SdkKind::export_network},
                   "path = 'x'", {.network = mixed_directions(), .folder = folder.path()}),
        "too late");
    CHECK(folder.files().empty());
}

TEST_CASE("a further network comes aligned by label, or as it is") {
    const auto body = [](const Call& call) {
        CHECK_FALSE(call.has("absent"));
        const sdk::Network own = call.unaligned_network("other");
        CHECK(call.node_label(own, 0) + call.layer_label(own, 0) == "by");
        write_cells(call, supra_cells(call.transposed(call.network("other"))));
    };
    const sdk::Op op{"op",
                     "",
                     body,
                     {Param::network("absent", ""), Param::network("other", "")},
                     {cell_table()}};
    const Network input = labelled("a,x,b,x,1\nb,y,c,y,1\n");
    const Network other = labelled("b,y,c,y,5\nc,x,b,y,7\n").with_coupling(temporal(2));
    const Sketch transposed{3, 2, true, {{5, 4, 5}, {4, 2, 7}, {1, 4, 2}, {2, 5, 2}}};
    CHECK(run_sdk_op(op, "", {.network = input, .named_networks = {{"other", other}}})
              .numbers("cells.value") == cells_of(supra(transposed)));
    CHECK_THROWS_WITH(
        run_sdk_op(op, "",
                   {.network = input, .named_networks = {{"other", labelled("b,y,q,y,1\n")}}}),
        Contains("'other' names 1 node that the network lacks: q"));
}

TEST_CASE("alignment keeps every arc between its labels") {
    const Network network = random_sketch(GENERATE(range(0, sketch_variety))).network();
    Names nodes(network.metadata().nodes->rbegin(), network.metadata().nodes->rend());
    Names layers = *network.metadata().layers;
    if (GENERATE(false, true)) nodes.emplace_back("more");
    if (GENERATE(false, true)) layers.insert(layers.begin() + 1, "more");
    const Network aligned = aligned_with(
        NetworkMetadata::uniform(make_labels(nodes), make_labels(layers), false), network, "");
    CHECK(*aligned.metadata().nodes == nodes);
    CHECK_THAT(list_entries(aligned.with_listed_coupling()),
               Catch::UnorderedEquals(list_entries(network.with_listed_coupling())));
}

TEST_CASE("seeds come from a list or a table, with layers and weights") {
    const auto body = [](const Call& call) {
        Numbers cells;
        for (const auto& [node, layer, weight] : call.seeds("seeds", call.get<bool>("skip")))
            cells.insert(cells.end(), {1.0 * node, layer == no_index ? -1.0 : layer, weight});
        write_cells(call, cells);
    };
    const auto read = [&](const std::string& params, const std::string& table = "") {
        Arguments arguments{.network = labelled("a,x,b,x,1\nb,y,c,y,1\n")};
        if (!table.empty()) arguments.tables = {{"seeds", table_from(table)}};
        return run_sdk_op({"op",
                           "",
                           body,
                           {Param::seeds("seeds", ""), Param::boolean("skip", "", false)},
                           {cell_table()}},
                          params, arguments);
    };
    CHECK(read("seeds = ['c', 'a', 'c']").numbers("cells.value") == Numbers{2, -1, 1, 0, -1, 1});
    CHECK(read("", "node,layer,weight\nb,y,2.5\na,x,0\nb,x,1\n").numbers("cells.value") ==
          Numbers{1, 1, 2.5, 1, 0, 1});
    const Outcome skipped = read("skip = true", "node,layer\nq,x\nb,z\nc,y\n");
    CHECK(skipped.numbers("cells.value") == Numbers{2, 1, 1});
    CHECK_THAT(skipped.warnings(), Contains("2 seeds that the network lacks: q in x and b in z"));
    CHECK_THROWS_WITH(read("seeds = ['q']"), Contains("the network lacks: q"));
    CHECK_THROWS_WITH(read("", "node,layer\na,z\n"), Contains("the network lacks: z"));
    CHECK_THROWS_WITH(read("seeds = ['q'], skip = true"), Contains("has no seed"));
    CHECK_THROWS_WITH(read("", "node,weight\na,-1\n"), Contains("the weight '-1' in its row 1"));
    CHECK_THROWS_WITH(read("", "node,weight\na,1\na,2\n"), Contains("two weights"));
    CHECK_THROWS_WITH(read("", "gene,weight\na,1\n"), Contains("needs a column 'node'"));
    CHECK_THROWS_WITH(read(""), Contains("'seeds' is needed"));
}

}  // namespace
}  // namespace muxflow::host
