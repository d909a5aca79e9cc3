// The C++ wrapper and the host, on either side of the ABI.
#include <muxflow/plugin.hpp>

#include "plugin/declarations.hpp"
#include "sdk/plugin_op.hpp"

namespace muxflow::host {
namespace {

sdk::Table node_scores() {
    return sdk::Table("nodes", Rows::nodes, "").real("score", "");
}

Outcome run_plugin_op(const sdk::Op& op, const std::string& params = "", Arguments arguments = {}) {
    arguments.network = Sketch{3, 2, true, {{0, 1}, {4, 5}}}.network();
    return run_sdk_op(op, params, std::move(arguments));
}

Outcome run_body(void (*body)(const Call&)) {
    return run_plugin_op(
        {.name = "op", .run = body, .params = {Param::real("x", "")}, .tables = {node_scores()}});
}

TEST_CASE("every type of parameter reaches the plugin") {
    const auto body = [](const Call& call) {
        CHECK(call.get<bool>("flag"));
        CHECK(call.get<std::int64_t>("count") == 1'000'000);
        CHECK(call.get<std::string_view>("mode") == "fast");
        CHECK(std::ranges::equal(call.get<std::span<const double>>("rates"), Numbers{2}));
        CHECK(std::ranges::equal(call.get<std::span<const Index>>("some"), std::vector{1U, 0U}));
        CHECK_FALSE(call.find<double>("left_out"));
        CHECK(call.seed() == 9);
        const auto table = call.get<InputTable>("groups");
        CHECK(std::ranges::equal(table["node"].indices(), std::vector{2U, 0U}));
        CHECK(table["name"].text(1) == "b");
        CHECK_THROWS_WITH(table["size"], "the table has no column 'size'; it has node, name, rank");
        call.table("nodes").reals("score")[0] = table["rank"].number(0);
    };
    const Outcome outcome = run_plugin_op(
        {.name = "op",
         .run = body,
         .params = {Param::boolean("flag", "", true),
                    Param::integer("count", "").default_value(1e6),
                    Param::choice("mode", "", {"fast", "slow"}), Param::reals("rates", ""),
                    Param::layers("some", ""), Param::real("left_out", ""),
                    Param::table("groups", "")},
         .tables = {node_scores()},
         .random = true},
        "rates = 2, some = [1, 0, 1]",
        {.tables = {{"groups", table_from("node,name,rank\n2,a,5\n0,b,6\n")}}, .seed = 9});
    CHECK(outcome.texts("nodes.score") == Names{"5", "", ""});
}

TEST_CASE("the host adds keys and labels to a plugin's tables") {
    const auto body = [](const Call& call) {
        call.table("pairs").integers("n")[1] = 7;
        const ResultTable list = call.table("list", 2);
        list.nodes("who")[1] = 2;
        list.set_text("why", "because", 0);
    };
    const Outcome outcome = run_plugin_op(
        {.name = "op",
         .run = body,
         .params = {Param::boolean("more", "", false)},
         .tables = {sdk::Table("pairs", Rows::layer_pairs, "").integer("n", ""),
                    sdk::Table("list", Rows::custom, "").node("who", "").key().text("why", ""),
                    node_scores().only_if("more")}});
    CHECK(names_of(outcome.result.tables) == Names{"pairs", "list"});
    CHECK(outcome.texts("pairs.layer_a") == Names{"0", "0", "1", "1"});
    CHECK(outcome.texts("pairs.layer_b") == Names{"0", "1", "0", "1"});
    CHECK(outcome.texts("pairs.n") == Names{"", "7", "", ""});
    CHECK(outcome.texts("list.who") == Names{"", "2"});
    CHECK(outcome.texts("list.why") == Names{"because", ""});
}

TEST_CASE("a plugin's exceptions and slips become errors of the step") {
    const auto [body, message] = GENERATE(table<void (*)(const Call&), std::string>({
        {[](const Call&) { throw sdk::Error("my reason"); }, "my reason"},
        {[](const Call&) { throw std::bad_alloc(); }, "out of memory"},
        {[](const Call& call) {
             call.for_each(100, 1, [](int i) { throw sdk::Error("item " + std::to_string(i)); });
         },
         "item 0"},
        {[](const Call& call) {
             call.eigenpairs({.start = Numbers(9, 1)},
                             [](auto, auto) { throw sdk::Error("in the operator"); });
         },
         "in the operator"},
        {[](const Call& call) { call.require_memory(1e18, "a giant", "shrink it"); },
         "a giant needs about 1e+03 PB"},
        {[](const Call&) {}, "did not fill the column 'score'"},
        {[](const Call& call) { call.table("nodes").integers("score"); },
         "does not declare with that type"},
        {[](const Call& call) { call.table("other").reals("score"); }, "a table 'other'"},
        {[](const Call& call) { call.get<double>("y"); }, "a parameter 'y'"},
        {[](const Call& call) { call.get<double>("x"); }, "'x' is needed"},
        {[](const Call& call) { call.seed(); }, "does not declare the op as random"},
        {[](const Call& call) { call.node_label(3); }, "label 3 of 3"},
    }));
    CHECK_THROWS_WITH(run_body(body), Contains(message));
}

TEST_CASE("unsound declarations are refused") {
    const auto declare = [](const char* name, std::vector<Param> params) {
        return run_plugin_op({.name = name,
                              .run = [](const Call&) {},
                              .params = std::move(params),
                              .tables = {node_scores()}});
    };
    CHECK_THROWS_WITH(declare("../x", {}), Contains("must begin with a letter"));
    CHECK_THROWS_WITH(declare("op", {Param::text("input", "")}),
                      Contains("'input' is taken twice"));
    CHECK_THROWS_WITH(declare("op", {Param::real("x", "").default_value(2).below(1)}),
                      Contains("by default 'x' is 2"));
}

TEST_CASE("a later plugin loads if it only grew, and is named as too new if it needs more") {
    const sdk::detail::Plugin plugin(
        "test", "1", "", {{.name = "op", .run = [](const Call&) {}, .tables = {node_scores()}}});
    struct GrownOp {
        muxflow_op op;
        std::array<char, 24> added;
    };
    std::array ops{GrownOp{plugin.raw()->ops[0], {}}, GrownOp{plugin.raw()->ops[0], {}}};
    for (GrownOp& grown : ops) grown.op.size = sizeof grown;
    ops[1].op.name = "second";
    muxflow_plugin later = *plugin.raw();
    later.ops = &ops[0].op;
    later.op_count = 2;
    CHECK(names_of(read_declarations(later).ops) == Names{"test.op", "test.second"});

    ops[1].op.flags = 1U << 16;
    CHECK(read_declarations(later).ops.size() == 2);
    ops[1].op.flags = 1U << 15;
    CHECK_THROWS_WITH(read_declarations(later), Contains("too new") && Contains("unknown flag"));

    const char* service = "muxflow.gpu/1";
    later.services = &service;
    later.service_count = 1;
    CHECK_THROWS_WITH(read_declarations(later), Contains("too new") && Contains("muxflow.gpu/1"));
}

// Released plugins have these layouts compiled in. Fields may only be appended.
static_assert(sizeof(muxflow_csr) == 32 && sizeof(muxflow_coupling) == 32 &&
              sizeof(muxflow_network) == 64 && sizeof(muxflow_call) == 40 &&
              sizeof(muxflow_value) == 64);
static_assert(sizeof(muxflow_param_spec) == 64 && sizeof(muxflow_column_spec) == 32 &&
              sizeof(muxflow_table_spec) == 48 && sizeof(muxflow_op) == 64 &&
              sizeof(muxflow_plugin) == 56);

}  // namespace
}  // namespace muxflow::host
