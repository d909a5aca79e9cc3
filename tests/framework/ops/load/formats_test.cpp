#include "framework/ops/load/loading.hpp"

namespace muxflow::host {
namespace {

Outcome load_one(const std::string& op, const std::string& text,
                 const std::string& params = ", directed = true") {
    return load_files(op, {{"f", text}}, "path = 'f'" + params);
}

TEST_CASE("layer files are named after themselves, their folders, or as told") {
    const Files files{{"t10.csv", "a,b\n"},
                      {"t2.csv", "from;to;weight\nb;c;2\n"},
                      {"x/e.txt", "a b 3\n"},
                      {"y/e.txt", "b a\n"}};
    const auto entries = [&](const std::string& paths) {
        return list_entries(
            load_files("layers", files, "directed = true, paths = " + paths).network());
    };
    CHECK(entries("'t*.csv'") == Names{"b@t2>c@t2:2", "a@t10>b@t10:1"});
    CHECK(entries(R"(['y\e.txt', 'x/e.txt'])") == Names{"b@y>a@y:1", "a@x>b@x:3"});
    CHECK(entries("{late = 't10.csv', early = 'y/e.txt'}") ==
          Names{"a@late>b@late:1", "b@early>a@early:1"});
    CHECK_THROWS_WITH(entries("['t2.csv', './t2.csv']"), Contains("one file twice"));
    CHECK_THROWS_WITH(
        load_files("layers", {{"e", "from,to,layer\na,b,x\n"}}, "directed = true, paths = 'e'"),
        Contains("has a column of layers"));
}

TEST_CASE("comune finds the labels beside the edges") {
    Files files{{"d/X_multiplex.edges", "2 1 2 4\n"}};
    const auto load = [&] {
        return list_entries(
            load_files("comune", files, "directed = true, path = 'd/X_multiplex.edges'").network());
    };
    CHECK(load() == Names{"1@2>2@2:4"});
    files["d/X_nodes.txt"] = "nodeID nodeLabel\n1 A\n2 B\n";
    files["d/X_layers.txt"] = "layerID layerLabel\n1 bus\n2 rail\n";
    CHECK(load() == Names{"A@rail>B@rail:4"});
    files["d/X_layers.txt"] = "nodeID nodeLabel\n1 bus\n2 tram\n";
    CHECK(load() == Names{"A@tram>B@tram:4"});
}

TEST_CASE("a muxViz config may have one field a line") {
    const Files files{{"c", "e.edges\nlayers.txt\n"},
                      {"e.edges", "1 1 2 2 3\n"},
                      {"layers.txt", "layerID layerLabel\n1 bus\n2 rail\n"}};
    CHECK(list_entries(load_files("muxviz", files, "directed = true, path = 'c'").network()) ==
          Names{"1@bus>2@rail:3"});
}

TEST_CASE("a muxViz config finds its files from above or beside it") {
    Files files{{"data/s/one.edges", "1 2 3\n"},
                {"data/s/two.edges", "2 1\n"},
                {"data/s/layout.txt", "nodeID nodeLabel nodeX\n1 A 0\n2 B 0\n"},
                {"data/s/all.edges", "1 1 2 2 5\n"},
                {"data/s/layers.txt", "layerID layerLabel\n1 p\n2 q\n"}};
    const auto load = [&](const std::string& config) {
        files["data/s/config.txt"] = config;
        return list_entries(
            load_files("muxviz", files, "directed = true, path = 'data/s/config.txt'").network());
    };
    CHECK(load("data/s/one.edges;First;data/s/"
               "layout.txt\r\nC:\\muxViz\\two.edges;Second;layout.txt\r\n") ==
          Names{"A@First>B@First:3", "B@Second>A@Second:1"});
    CHECK(load("data/s/all.edges;data/s/layers.txt;data/s/layout.txt\n") == Names{"A@p>B@q:5"});
    CHECK_THROWS_WITH(load("one.edges;a;\nlost.edges;b;\n"),
                      Contains("config.txt:2: there is no file 'lost.edges'"));
}

TEST_CASE("mpx keeps each layer's direction, its actors and a chosen weight") {
    const std::string text =
        "-- a comment\n#TYPE\nmultiplex\n#LAYERS\nlike,DIRECTED\nwork,UNDIRECTED,LOOPS\n#EDGE "
        "ATTRIBUTES\nlike,note,STRING\nrank,NUMERIC\n#ACTORS\nz,40\nb,30\n#EDGES\nb,a,like,hi,2\na,"
        "b,work,3\nb,a,work,3\na,b,work,3\n";
    const Outcome outcome = load_one("mpx", text, ", weight = 'rank'");
    CHECK(*outcome.network().metadata().nodes == Names{"z", "b", "a"});
    CHECK(list_entries(outcome.network()) ==
          Names{"b@like>a@like:2", "b@work>a@work:3", "a@work>b@work:3"});
    CHECK_THAT(load_one("mpx", text, "").warnings(),
               Contains("ignored the edge attributes (note and rank)"));
    CHECK_THROWS_WITH(load_one("mpx", text, ", weight = 'rnak'"), Contains("did you mean 'rank'?"));
    CHECK(list_entries(load_one("mpx", "a,b,x\n", "").network()) ==
          Names{"a@x>b@x:1", "b@x>a@x:1"});
    CHECK(list_entries(
              load_one("mpx", "#TYPE multilayer\n#LAYERS\nx,y,DIRECTED\n#EDGES\na,x,b,y\na,x,a,z\n",
                       "")
                  .network()) == Names{"a@x>b@y:1", "a@x>a@z:1", "a@z>a@x:1"});
    CHECK_THROWS_WITH(load_one("mpx", "#EDGES\na,b,x\n#EGDES\n", ""),
                      Contains("f:3: unknown section"));
}

TEST_CASE("infomap reads full edges, and intra and inter ones") {
    CHECK(
        list_entries(
            load_one("infomap",
                     "#note\n*Vertices 2\n1 \"a b\"\n2 \"c\"\n*Multilayer\n1 1 2 2 0.5\n1 1 1 3\n")
                .network()) == Names{"a b@1>3@1:1", "a b@1>c@2:0.5"});
    CHECK(
        list_entries(load_one("infomap", "*Intra\n1 7 8 2 # note\n*Inter\n1 7 2 3\n").network()) ==
        Names{"7@1>8@1:2", "7@1>7@2:3"});
    CHECK_THROWS_WITH(load_one("infomap", "*Intra\n1 7\n"), Contains("f:2: found 2 fields"));
    CHECK_THROWS_WITH(load_one("infomap", "*Stats\n"), Contains("f:1: unknown heading"));
}

TEST_CASE("sif has several targets a row, lone nodes, and spaces within names if it has tabs") {
    const Network network = load_one("sif", "a pp b c\nlone\nb pd a\n").network();
    CHECK(list_entries(network) == Names{"a@pp>b@pp:1", "a@pp>c@pp:1", "b@pd>a@pd:1"});
    CHECK(network.nodes() == 4);
    CHECK(list_entries(load_one("sif", "gene a\tbinds to\tb\n").network()) ==
          Names{"gene a@binds to>b@binds to:1"});
    CHECK_THROWS_WITH(load_one("sif", "a pp b\na pp\n"),
                      Contains("f:2: found a source and a type"));
}

TEST_CASE("mpx follows uunet on flags, repeats, types and names") {
    const auto entries = [](const std::string& text, const std::string& params = "") {
        return list_entries(load_one("mpx", text, params).network());
    };
    for (const std::string flags : {"DIRECTED,LOOPS", "LOOPS,DIRECTED"})
        CHECK(entries("#LAYERS\nx," + flags + "\n#EDGES\na,a,x\na,b,x\n") ==
              Names{"a@x>a@x:1", "a@x>b@x:1"});
    CHECK(entries("#LAYERS\nx,DIRECTED\n#EDGE "
                  "ATTRIBUTES\nx,weight,NUMERIC\n#EDGES\na,b,x,2\na,b,x,5\n",
                  ", weight = 'weight'") == Names{"a@x>b@x:5"});
    CHECK(entries("#EDGES\na,x,b,y\n") == Names{"a@x>b@y:1", "b@y>a@x:1"});
    CHECK(entries("-- a comment\n#LAYERS\nx,DIRECTED\n#EDGES\n--a,b,x\n") == Names{"--a@x>b@x:1"});
}

TEST_CASE("infomap adds up a pair that stands both ways, and keeps whole names") {
    const std::string text =
        "*Vertices 2\n1 \"the \"old\" mill\"\n2 \"b # c\"\n*Intra\n1 1 2 1\n1 2 1 2\n";
    CHECK(list_entries(load_one("infomap", text, ", directed = false").network()).front() ==
          "the \"old\" mill@1>b # c@1:3");
    CHECK_THROWS_WITH(load_one("infomap", "*States\n1 1\n"), Contains("memory network"));
}

TEST_CASE("sif passes over a header and a doubled tab") {
    CHECK(list_entries(load_one("sif", "source\tinteraction\ttarget\na b\tpp\t\tc\n").network()) ==
          Names{"a b@pp>c@pp:1"});
}

TEST_CASE("a table's header may have any letter case, and its decimal commas are read") {
    CHECK(table_from("NODE;Age\na;1,5\n")->key_names() == Names{"node"});
    CHECK(table_from("NODE;Age\na;1,5\n")->columns.at(1).text(0) == "1.5");
    CHECK_THROWS_WITH(table_from("node;age\na;1,5\nb;1.200\n"), Contains("decimal"));
}

}  // namespace
}  // namespace muxflow::host
