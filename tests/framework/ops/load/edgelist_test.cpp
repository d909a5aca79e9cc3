#include "framework/ops/load/loading.hpp"

namespace muxflow::host {
namespace {

TEST_CASE("columns are found by name, by count or by the parameter") {
    const Names one{"a@x>b@x:2"};
    CHECK(entries_of("source,target,layer,weight\na,b,x,2\n") == one);
    CHECK(entries_of("Weight\tLAYER\tto\tFrom\n2\tx\tb\ta") == one);
    CHECK(entries_of("node.from,layer.from,node.to,layer.to,weight\na,x,b,x,2\n") == one);
    CHECK(entries_of("a x  b x 1\na\tx b x 1\n") == one);
    CHECK(entries_of("V1,V2,V3,V4,V5\na,x,b,x,2\n") == one);
    CHECK(entries_of(
              "x;a;?;b;2\n",
              "directed = true, columns = ['layer', 'source', 'ignore', 'target', 'weight']") ==
          one);
    CHECK(entries_of(
              "bait,prey,layer,score\na,b,x,2\n",
              "directed = true, columns = {source = 'bait', target = 'Prey', weight = 'score'}") ==
          one);
    CHECK(entries_of("a|x|b|x|2\n", "directed = true, delimiter = '|'") == one);
    CHECK(entries_of("a,b\n") == Names{"a@1>b@1:1"});
    CHECK(entries_of("from,to\n", "directed = true, header = false") == Names{"from@1>to@1:1"});
    CHECK(entries_of("a,x,b,y,2\n") == Names{"a@x>b@y:2"});
}

TEST_CASE("what is not used, or may be a header, is mentioned") {
    CHECK_THAT(load_edges("source,target,layer,weight,note\na,b,x,1,hi\n").notes(),
               Contains("ignored the column 'note'"));
    CHECK_THAT(load_edges("source,target,score\na,b,3\n").warnings(),
               Contains("'score'") && Contains("weight"));
    CHECK_THAT(load_edges("gene_a,gene_b\nTP53,MDM2\n").warnings(),
               Contains("looks like a header"));
    CHECK_THAT(load_edges("left,right\n1,2\n").warnings(), Contains("looks like a header"));
    CHECK(load_edges("TP53,MDM2\nNA,MDM2\n").warnings().empty());
}

TEST_CASE("ids are labels, in a natural order") {
    const auto nodes = [](const std::string& text) {
        return *load_edges(text).network().metadata().nodes;
    };
    CHECK(nodes("10,9\n100287102,-3\n") == Names{"-3", "9", "10", "100287102"});
    CHECK(nodes("10,9\nNA,b\n") == Names{"10", "9", "NA", "b"});
    CHECK(nodes("1e+05,7\n100000.0,100000\n") == Names{"7", "100000"});
    CHECK(nodes("1e5,x\n100000,x\n") == Names{"100000", "1e5", "x"});
    CHECK(nodes("007,7\n") == Names{"007", "7"});
    CHECK(nodes("90071992547409931,90071992547409930\n") ==
          Names{"90071992547409930", "90071992547409931"});
    CHECK(nodes("'=SUM,#tag\n") == Names{"#tag", "=SUM"});
    const auto layers = [](const std::string& rows) {
        return *load_edges("source,target,layer\n" + rows).network().metadata().layers;
    };
    CHECK(layers("a,b,10\na,b,9.5\n") == Names{"9.5", "10"});
    CHECK(layers("a,b,work\na,b,lunch\n") == Names{"work", "lunch"});
}

TEST_CASE("repeated rows, pairs listed both ways, loops and zeros") {
    const std::string repeated = "source,target,weight\na,b,2\na,b,5\na,b,1\n";
    CHECK(entries_of(repeated) == Names{"a@1>b@1:8"});
    CHECK(entries_of(repeated, "directed = true, duplicates = 'max'") == Names{"a@1>b@1:5"});
    CHECK(entries_of(repeated, "directed = true, duplicates = 'first'") == Names{"a@1>b@1:2"});
    CHECK_THROWS_WITH(entries_of(repeated, "directed = true, duplicates = 'error'"),
                      Contains("edges.csv:3: the edge from 'a' to 'b'") && Contains("edges.csv:2"));

    const Outcome outcome =
        load_edges("source,target,weight\na,b,2\nb,a,4\nc,c,3\na,d,0\n", "directed = false");
    CHECK(list_entries(outcome.network()) == Names{"a@1>b@1:3", "b@1>a@1:3", "c@1>c@1:3"});
    CHECK(outcome.network().nodes() == 4);
    CHECK_THAT(outcome.warnings(), Contains("1 pair listed both ways with different weights"));
    CHECK_THAT(outcome.notes(), Contains("1 weight of 0"));
}

TEST_CASE("node and layer files give order, labels and isolated nodes") {
    const std::string params =
        "directed = true, nodes = 'n', layers = 'l', columns = ['layer', 'source', 'target']";
    const Files rosters{{"n", "nodeID nodeLabel lat\n3 \"C c\" 1\n1 A,1 1\n2 \"B\" 1\n9 \"z 1\n"},
                        {"l", "id,name\n2,empty\n1,full\n"}};
    const Network network = load_edges("1 1 3\n", params, rosters).network();
    CHECK(*network.metadata().nodes == Names{"C c", "A,1", "\"B\"", "\"z"});
    CHECK(*network.metadata().layers == Names{"empty", "full"});
    CHECK(list_entries(network) == Names{"A,1@full>C c@full:1"});
    CHECK_THROWS_WITH(load_edges("1 1 3\n1 1 4\n", params, rosters),
                      Contains("edges.csv:2: the node '4' is not among the ids"));

    const auto with_nodes = [](const std::string& text) {
        return load_edges("1,2\n", "directed = true, nodes = 'n'", {{"n", text}});
    };
    CHECK(*with_nodes("id label\n1 \"A\"\n2 \"B\"\n").network().metadata().nodes ==
          Names{"A", "B"});
    CHECK(*with_nodes("id,label\n1,A\n2,A\n").network().metadata().nodes ==
          Names{"A (1)", "A (2)"});
    CHECK(*with_nodes("2\n1\n").network().metadata().nodes == Names{"2", "1"});
    CHECK_THAT(with_nodes("1 A\n2 B\n").warnings(), Contains("the ids stay"));
    CHECK_THROWS_WITH(with_nodes("id\n1\n2\n1.0\n"),
                      Contains("n:4: the id '1' stands on line 2 too"));
}

TEST_CASE("a bad edge table gets an error that names the line") {
    const std::string head = "source,target,weight\na,b,1\n";
    const auto [text, message] = GENERATE_COPY(table<std::string, std::string>({
        {head + "a,b,-1\n", "edges.csv:3: the weight -1 is negative"},
        {head + "\na,b,high\n", "edges.csv:4: the weight 'high'"},
        {head + "a,b,nan\n", "edges.csv:3: the weight 'nan'"},
        {head + "a,b,1e999\n", "edges.csv:3: the weight '1e999'"},
        {head + "a,b,\n", "edges.csv:3: the weight is empty"},
        {head + "a,,1\n", "edges.csv:3: field 2 is empty"},
        {head + "a,b\n", "edges.csv:3: found 2 fields, expected 3"},
        {head + "a,b,1,5\n", "edges.csv:3: found 4 fields, expected 3"},
        {head + "\"a,b,1\nc,d,1\n", "edges.csv:3: a quote opens a field"},
        {head + std::string(1 << 21, 'x'), "edges.csv:3: this line is longer than 1 MiB"},
        {"source,target,weight\n", "has a header and no rows"},
        {"", "has no rows"},
        {"1 2 3\n", "columns = "},
        {"source,from,target\na,b,c\n", "both 'source' and 'from'"},
        {"source,prey\na,b\n", "no column is the target"},
    }));
    CHECK_THROWS_WITH(load_edges(text), Contains(message));
}

}  // namespace
}  // namespace muxflow::host
