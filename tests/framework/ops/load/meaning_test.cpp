// Times, signs and missing values in edge tables, and the warnings about unlikely results.
#include "framework/ops/load/loading.hpp"

namespace muxflow::host {
namespace {

/// Loads one edge for each value of the column.
Outcome load_column(const std::string& name, const Names& values, const std::string& params = "") {
    std::string text = "source;target;" + name + "\n";
    for (const std::string& value : values) text += "a;b;" + value + "\n";
    return load_edges(text, "directed = true" + (params.empty() ? "" : ", " + params));
}

Names layers_from(const std::string& name, const Names& values, const std::string& params = "") {
    return *load_column(name, values, params).network().metadata().layers;
}

TEST_CASE("windows of numbers start at multiples of their length, and empty ones stay") {
    CHECK(layers_from("time", {"35", "-1", "9.5"}, "window = 10") ==
          Names{"-10", "0", "10", "20", "30"});
    CHECK(layers_from("time", {"0.3", "0.19"}, "window = 0.1") == Names{"0.1", "0.2", "0.3"});
    CHECK(list_entries(load_column("time", {"1", "9", "10"}, "window = 10").network()) ==
          Names{"a@0>b@0:2", "a@10>b@10:1"});
}

TEST_CASE("calendar windows follow the calendar, in UTC") {
    CHECK(layers_from("date", {"2022-01-31", "2021-11-01"}, "window = '1mo'") ==
          Names{"2021-11", "2021-12", "2022-01"});
    CHECK(layers_from("date", {"2024-02-28T23:30:00-01:00", "2024-03-01"}, "window = '1d'") ==
          Names{"2024-02-29", "2024-03-01"});
    CHECK(layers_from("date", {"2024-01-07", "2024-01-08"}, "window = '1w'") ==
          Names{"2024-01-01", "2024-01-08"});
    CHECK(layers_from("date", {"20231231", "20240101"}, "window = '1y'") == Names{"2023", "2024"});
    for (const char* time : {"1600000000", "1600000000123"})
        CHECK(layers_from("time", {time}, "window = '1h'") == Names{"2020-09-13 12:00"});
    CHECK(layers_from("date", {"01/02/2024", "13/02/2024"}, "window = '1mo'") == Names{"2024-02"});
}

TEST_CASE("a window that cannot work is refused, with a better one") {
    CHECK_THROWS_WITH(load_column("time", {"1500000000", "1600000000"}, "window = 1"),
                      Contains("try window = \"1mo\""));
    CHECK_THROWS_WITH(load_column("time", {"1"}, "window = '1 fortnight'"),
                      Contains("s, min, h, d, w, mo and y"));
    CHECK_THROWS_WITH(load_column("time", {"1", "noon"}, "window = 1"), Contains("edges.csv:3"));
    CHECK_THROWS_WITH(load_column("weight", {"1"}, "window = 1"),
                      Contains("no column is the time"));
    CHECK_THROWS_WITH(load_column("date", {"01/02/2024"}, "window = '1d'"), Contains("date_order"));
}

TEST_CASE("layers that are named by dates go in order of time") {
    for (const Names& dates : {Names{"2023-12-31", "2024-01-02"},
                               {"13/01/2024", "02/02/2024"},
                               {"12/31/2023", "01/02/2024"},
                               {"9.1.2024", "13.1.2024"},
                               {"Dec 2023", "Apr 2024"}}) {
        CHECK(layers_from("layer", {dates[1], dates[0]}) == dates);
        CHECK(layers_from("layer", {dates[1], dates[0]}, "date_order = 'ignore'").front() ==
              dates[1]);
    }
    const Names either{"01/02/2024", "02/01/2024"};
    CHECK_THROWS_WITH(layers_from("layer", either), Contains("date_order"));
    CHECK(layers_from("layer", either, "date_order = 'day_first'").front() == "02/01/2024");
    CHECK(layers_from("layer", either, "date_order = 'month_first'").front() == "01/02/2024");
}

TEST_CASE("signs apply to each row, before repeats are merged") {
    const auto entries = [](const std::string& rule) {
        return list_entries(
            load_column("weight", {"5", "-2"}, "negative = '" + rule + "'").network());
    };
    CHECK(entries("drop") == Names{"a@1>b@1:5"});
    CHECK(entries("absolute") == Names{"a@1>b@1:7"});
    CHECK(entries("only") == Names{"a@1>b@1:2"});
    CHECK_THROWS_WITH(entries("error"), Contains("edges.csv:3") && Contains("negative = "));
}

TEST_CASE("both_ways and directed_layers say what a pair means") {
    const std::string text = "source,target,layer,weight\na,b,x,1\nb,a,x,3\n";
    for (const auto& [rule, weight] : {std::pair{"mean", "2"}, {"sum", "4"}, {"max", "3"}}) {
        const Outcome loaded =
            load_edges(text, fmt::format("directed = false, both_ways = '{}'", rule));
        CHECK(list_entries(loaded.network()).front() == fmt::format("a@x>b@x:{}", weight));
        CHECK(loaded.warnings().empty());
    }
    CHECK(entries_of(text + "a,b,y,1\n", "directed = false, directed_layers = ['x']") ==
          Names{"a@x>b@x:1", "b@x>a@x:3", "a@y>b@y:1", "b@y>a@y:1"});
    CHECK_THROWS_WITH(entries_of(text, "directed = false, directed_layers = ['z']"),
                      Contains("lacks: z"));
}

TEST_CASE("missing values are skipped and counted, or else pointed out") {
    const std::string text = "source,target\n1,2\nNA,2\n3,NA\n";
    const Outcome skipped = load_edges(text, "directed = true, missing = ['NA']");
    CHECK(*skipped.network().metadata().nodes == Names{"1", "2"});
    CHECK_THAT(skipped.notes(), Contains("skipped 2 edges"));
    CHECK_THAT(load_edges(text).warnings(), Contains("missing"));
    CHECK(load_edges("source,target\nZA,NA\nNA,BW\n").warnings().empty());
}

TEST_CASE("labels that look alike get a warning") {
    CHECK_FALSE(load_edges("source,target\ncaf\u00e9,cafe\u0301\n").warnings().empty());
    CHECK_FALSE(load_edges("source,target\nTP53,TP\u200b53\n").warnings().empty());
    CHECK(load_edges("source,target\ncaf\u00e9,cafe\n").warnings().empty());
}

TEST_CASE("an unlikely network gets a warning") {
    Names numbers;
    for (int k = 0; k < 600; ++k) numbers.push_back(std::to_string(1'600'000'000 + k));
    CHECK_THAT(load_column("weight", numbers).warnings(), Contains("Unix times"));
    CHECK_THAT(load_column("layer", numbers).warnings(), Contains("two edges or fewer"));
    CHECK_THAT(load_edges("0,1,1,0,1\n1,0,1,0,1\n1,1,0,1,1\n0,0,1,0,1\n1,1,1,1,0\n").warnings(),
               Contains("op = \"matrix\""));
}

TEST_CASE("unlikely times and labels get a warning") {
    CHECK_THAT(load_column("time", {"43831", "43900"}, "window = '1d'").warnings(),
               Contains("all times fall into the window 1970-01-01"));
    CHECK_THAT(
        load_edges("from,to,time\na,b,1\nb,a,2\n", "directed = false, window = 10").warnings(),
        Contains("both_ways = \"sum\""));
    CHECK_THAT(load_edges("-0.25,0.5\n").warnings(), Contains("measurements"));
    CHECK_THAT(load_edges("TP53,MDM2\nATM,2020-09-02\n").warnings(), Contains("is a date"));
    CHECK(layers_from("time", {"20191130120000"}, "window = '1h'") == Names{"2019-11-30 12:00"});
}

TEST_CASE("NetworkX's dictionaries are columns, and TRUE and FALSE are weights") {
    CHECK(entries_of("a b {'weight': 2.5, 'layer': 'x, y'}\nb c {'layer': 'z'}\n") ==
          Names{"a@x, y>b@x, y:2.5", "b@z>c@z:1"});
    CHECK(entries_of("a b {}\n") == Names{"a@1>b@1:1"});
    CHECK(entries_of("from,to,kin,work\na,b,TRUE,false\n",
                     "directed = true, layer_columns = ['kin', 'work']") == Names{"a@kin>b@kin:1"});
}

TEST_CASE("a node table may have rows of id, attribute and value") {
    const Files nodes{{"n.csv", "id,attribute,value\n1,age,30\n1,name,Ann\n2,name,Bo\n"}};
    CHECK(list_entries(load_edges("1,2\n", "directed = true, nodes = 'n.csv'", nodes).network()) ==
          Names{"Ann@1>Bo@1:1"});
}

}  // namespace
}  // namespace muxflow::host
