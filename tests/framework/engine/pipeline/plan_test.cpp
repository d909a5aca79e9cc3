#include "engine/pipeline/plan.hpp"

#include <set>

#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

/// Lines 1 to 4.
const std::string net_step = "[load.net]\nop = 'generate'\nnodes = 5\ndegree = 2\n";
/// Lines 1 to 7.
const std::string rank_step =
    net_step + "[metric.rank]\nop = 'versatility.pagerank'\ninput = 'net'\n";

Plan plan_of(const std::string& text, const Names& overrides = {}) {
    return make_plan({"p.toml", text}, test_catalogue(), {overrides});
}

TEST_CASE("a plan has resolved parameters, and steps after those they read") {
    const Plan plan = plan_of("seed = 7\n[export.all]\nop = 'tables'\n" + rank_step);
    CHECK(plan.seed == 7);
    CHECK(names_of(plan.steps) == Names{"net", "rank", "all"});
    CHECK(plan.steps[1].params.get<double>("damping") == 0.85);
    CHECK(names_of(plan.steps[2].inputs) == Names{"rank.nodes", "rank.replicas", "rank.summary"});
}

TEST_CASE("parameters keep their type alone, are spliced in text, and can be overridden") {
    const std::string text =
        rank_step +
        "damping = '${d}'\nseeds = '${seeds}'\n[export.out]\nop = 'csv'\ninput = 'rank'\npath = "
        "'${file}$${x}.csv'\n[params]\nd = 0.5\nseeds = [1]\ntag = 'a'\nfile = '${tag}-${d}'\n";
    CHECK(plan_of(text).steps[1].params.get<double>("damping") == 0.5);
    CHECK(plan_of(text).steps[2].params.text("path") == "a-0.5${x}.csv");
    const Plan plan = plan_of(text, {"d=0.25", "tag=007", "seeds=[2, 'x']"});
    CHECK(plan.steps[2].params.text("path") == "007-0.25${x}.csv");
    CHECK(to_toml(*plan.steps[1].params.find("seeds")) == R"(["2", "x"])");
    CHECK(plan.warnings.empty());
    CHECK(plan_of(text + "idle = 1", {"idle=2"}).warnings.size() == 1);
    CHECK_THROWS_WITH(plan_of(text, {"d=high"}),
                      Contains("p.toml:8:11: error: 'damping' is \"high\""));
    CHECK_THROWS_WITH(plan_of(text, {"tog=1"}), Contains("did you mean 'tag'?"));
    CHECK_THROWS_WITH(plan_of(text, {"d"}), Contains("write KEY=VALUE"));
}

TEST_CASE("all faults are shown together, each with its line") {
    CHECK_THROWS_WITH(plan_of(rank_step + "dampng = 0.5\nsolver = 'powr'\n"),
                      "p.toml:8:1: error: unknown key 'dampng'; did you mean 'damping'?\n"
                      "    8 | dampng = 0.5\n"
                      "      | ^\n"
                      "p.toml:9:10: error: 'solver' is \"powr\", but must be \"auto\", \"power\" "
                      "or \"arpack\"; did you mean 'power'?\n"
                      "    9 | solver = 'powr'\n"
                      "      |          ^\n"
                      "2 faults; nothing was run");
}

TEST_CASE("each mistake in a pipeline is one fault that names place and cure") {
    const std::string csv = rank_step + "[export.a]\nop = 'csv'\ninput = 'rank'\n";
    const std::string metric = net_step + "[metric.m]\ninput = 'net'\n";
    const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
        {metric + "op = 'pagerank'",
         "7:6: error: unknown op 'pagerank'; did you mean 'versatility.pagerank'?"},
        {metric + "op = 'mine.score'", "no plugin 'mine' is loaded"},
        {metric + "op = 'couple'", "write [transform.m]"},
        {metric, "5:9: error: the step 'm' has no 'op'"},
        {net_step + "[metric.net]", "a step 'net' stands on line 1 too"},
        {net_step + "[metrics.m]", "did you mean 'metric'?"},
        {net_step + "[metric]\nop = 'x'", "a step needs a name"},
        {net_step + "[transform.'a/b']\nop = 'couple'\ninput = 'net'", "letters, digits"},
        {net_step + "[transform.c]\nop = 'couple'\ninput = 'nte'",
         "7:9: error: unknown step 'nte'; did you mean 'net'?"},
        {net_step + "[transform.c]\nop = 'couple'\ninptu = 'net'", "did you mean 'input'?"},
        {net_step + "[transform.c]\nop = 'couple'\ninput = 'c'", "cycle: c -> c"},
        {"[transform]\na = {op = 'couple', input = 'c'}\nb = {op = 'couple', input = 'a'}\nc = {op "
         "= 'couple', input = 'b'}",
         "cycle: a -> b -> c -> a"},
        {net_step + "layers = 1.5", "must be a whole number, at least 1"},
        {net_step + "directed = 'true'", "leave out the quotes"},
        {net_step + "directed = 1", "must be true or false"},
        {rank_step + "damping = 1", "at least 0 and below 1"},
        {rank_step + "damping = nan", "at least 0 and below 1"},
        {rank_step + "damping = '${d}'", "unknown parameter 'd'; declare it under [params]"},
        {rank_step + "seeds = 'TP53'", "for a label, write [\"TP53\"]"},
        {rank_step + "seeds = []", "a list of nodes"},
        {rank_step + "seeds = 'net.truth'", "only with model = \"planted\""},
        {rank_step + "[transform.c]\nop = 'couple'\ninput = 'rank'",
         "must be a network, but 'rank' gives a table"},
        {rank_step + "[export.a]\nop = 'csv'\npath = 'x'\ninput = 'net'",
         "must be a table, but 'net' gives a network"},
        {rank_step + "[export.a]\nop = 'csv'\npath = 'x'\ninput = 'rank.sumary'",
         "did you mean 'summary'?"},
        {csv, "'path' is missing"},
        {csv + "path = 'a/../../x'", "11:8: error: 'a/../../x' leads out of the output folder"},
        {csv + "path = '/x'", "leads out of the output folder"},
        {csv + "path = './run.json'", "keeps for its own records"},
        {csv + "path = 'x.xlsx'", "plain text, not .xlsx"},
        {csv + "path = 'folder/'", "lacks a file name"},
        {csv + "path = 'x'\n[export.b]\nop = 'csv'\ninput = 'rank'\npath = './x'",
         "clashes with 'x', which the step 'a' writes"},
        {csv + "path = 'rank.nodes.csv'\n[export.b]\nop = 'tables'",
         "clashes with 'rank.nodes.csv'"},
        {csv + "path = 'x'\n[export.b]\nop = 'tables'\npath = 'x'", "clashes with 'x'"},
        {"[load.t]\nop = 'table'\npath = 'absent.csv'",
         "3:8: error: there is no file 'absent.csv'"},
        {"[load.e]\nop = 'edgelist'\npath = '/dev/null'\ndirected = true\ncolumns = ['source', "
         "'targte']",
         "did you mean 'target'?"},
        {"format = 2\nanything = 1", "reads format = 1, not 2"},
        {"", "has no steps"},
        {"name = 'open", "1:13: error: this is not valid TOML"},
        {"[[[a]]]", "a section's name must follow the bracket"},
        {join(Names(100'000, "a"), ".") + " = 1", "nest 32 deep at most"},
    }));
    CHECK_THROWS_WITH(plan_of(text), Contains(message) && Contains("1 fault;"));
}

TEST_CASE("a step's seed depends on the pipeline's seed, its name and the repeat") {
    // Stored studies rely on this value.
    CHECK(step_seed(42, "net") == 0xbeea6c92dbb1144f);
    CHECK(std::set{step_seed(42, "net"), step_seed(43, "net"), step_seed(42, "nets"),
                   step_seed(42, "net", 1)}
              .size() == 4);
}

}  // namespace
}  // namespace muxflow::host
