// A file as people really save it gives the same network as a clean one.
#include "framework/ops/load/loading.hpp"

namespace muxflow::host {
namespace {

using namespace std::string_literals;

std::string as_utf16(std::u16string_view text, bool big_endian) {
    std::string bytes;
    for (const char16_t unit : text) {
        for (const int shift : {big_endian ? 8 : 0, big_endian ? 0 : 8})
            bytes += static_cast<char>(unit >> shift);
    }
    return bytes;
}

TEST_CASE("untidy forms of one table give one network") {
    const std::string head = "source,target,layer,weight\n";
    const std::string rows = "Café,NA,x,2.5\nNA,b,y,1\n";
    const std::string text = GENERATE_COPY(
        "\xef\xbb\xbf" + head + rows + "\x1a",
        "source,target,layer,weight\r\nCafé,NA,x,2.5\rNA,b,y,1"s,
        as_utf16(u"\ufeffsource\ttarget\tlayer\tweight\r\nCafé\tNA\tx\t2.5\r\nNA\tb\ty\t1\r\n",
                 false),
        as_utf16(u"source,target,layer,weight\nCafé,NA,x,2.5\nNA,b,y,1\n", true),
        head + "Caf\xe9,NA,x,2.5\nNA,b,y,1\n",
        "sep=;\nsource;target;layer;weight\nCafé;NA;x;2,5\nNA;b;y;1\n"s,
        head + "Café,NA,x,\"2,5\"\nNA,b,y,1\n",
        "Table 2, from \"A to B,,,\n,,,\n" + head + "\n" + rows + ",,,\n",
        "Edges from A to B today\nsource target layer weight\nCafé  NA x 2.5\n NA\tb y 1 \n"s,
        "# made today\n# source target layer weight\nCafé NA x 2.5\n# half way\nNA b y 1\n"s,
        "#" + head + rows, "% no header\nCafé x NA x 2.5\nNA y b y 1\n"s,
        " Source , TARGET,layer ,weight,,\nCafé\xc2\xa0, NA ,x, 2.5,,\nNA,b,y,1,,\n"s,
        ",source,target,layer,weight\n0,Café,NA,x,2.5\n1,NA,b,y,1\n"s,
        "\"source\" \"target\" \"layer\" \"weight\"\n\"1\" \"Café\" \"NA\" \"x\" 2.5\n\"2\" \"NA\" \"b\" \"y\" 1\n"s,
        head + "Café,NA,x,2.5\n\xef\xbb\xbf" + head + "NA,b,y,1\n");
    CAPTURE(text);
    CHECK(entries_of(text) == Names{"Café@x>NA@x:2.5", "NA@y>b@y:1"});
}

TEST_CASE("what was guessed or skipped is said") {
    CHECK_THAT(load_edges("a,b\nCaf\xe9,b\n").warnings(), Contains("edges.csv:2 is not UTF-8"));
    CHECK_THAT(load_edges("My edges\nsource,target\na,b\n").notes(),
               Contains("edges.csv:2: the table starts here"));
    CHECK_THAT(load_edges("source,target\na,b\n# c,d\nsource,target\n").notes(),
               Contains("skipped 2 lines"));
    CHECK(entries_of("\xe1,b\n", "directed = true, encoding = 'iso-8859-7'") == Names{"α@1>b@1:1"});
    CHECK_THAT(load_edges("from,to,layer\na,b,bus\na,b,Bus\n").warnings(),
               Contains("'bus' and 'Bus' were read as two layers"));
    CHECK_THAT(
        load_files("table", {{"t", "node,x\na,1\nb,\"1,250.5\"\n"}}, "path = 't'").warnings(),
        Contains("t:3: '1,250.5' is not a plain number"));
    CHECK_THAT(load_edges("1 2\n#2 3\n").warnings(), Contains("'#2' was read as a node"));
    for (const char* text : {"Bait,Prey\na,b\n", "0,1\na,b\n"})
        CHECK_THAT(load_edges(text).warnings(), Contains("looks like a header"));
    CHECK(entries_of("a x b x 0,5\nb x a x 1,5\n") == Names{"a@x>b@x:0.5", "b@x>a@x:1.5"});
    CHECK(entries_of("1 1 2 1 0,5\n") == Names{"1@1>2@1:0.5"});
    CHECK(entries_of("from\tto\tweight\na\tb\t1,250\n", "directed = true, decimal = ','") ==
          Names{"a@1>b@1:1.25"});
}

TEST_CASE("what is ambiguous or no text is named") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"from\tto\tweight\na\tb\t1,250\n",
         "edges.csv:2: the comma in this number may mark decimals or thousands"},
        {"from;to;weight\na;b;1.250\na;c;2,5\n",
         "edges.csv:3: this number has a comma, and one on line 2 a point"},
        {"from,to,weight\na,b,2,5\n", "edges.csv:2: found 4 fields"},
        {"Café,b\nCaf\xe9,c\n", "edges.csv:2: this line is not UTF-8"},
        {"%%MatrixMarket matrix\n2 2 1\n1 2 1\n", "a Matrix Market file"},
        {"PK\x03\x04rest", "is a ZIP archive that cannot be read"},
        {"\x7f\x45LF\0\0\0\0\x01\x02"s, "is a binary file"},
        {"\xff\xfe"s + "a\0,\0b"s, "is not UTF-16 text"},
        {"\x1f\x8b\x08", "is cut short"},
    }));
    CHECK_THROWS_WITH(load_edges(text), Contains(message));
}

TEST_CASE("layer_columns make a layer of each column") {
    const Outcome outcome = load_edges("#node1\tnode2\ttext\tlab\tscore\na\tb\t0\t0.5\t1\n",
                                       "directed = true, layer_columns = ['lab', 'text']");
    CHECK(*outcome.network().metadata().layers == Names{"lab", "text"});
    CHECK(list_entries(outcome.network()) == Names{"a@lab>b@lab:0.5"});
    CHECK_THROWS_WITH(load_edges("from,to,lab\na,b,1\n", "directed = true, layer_columns = 'lap'"),
                      Contains("did you mean 'lab'?"));
}

TEST_CASE("ids as indices fill their gaps, within the limit") {
    const NetworkMetadata metadata =
        load_edges("2 1 4 3 1\n", "directed = true, ids = 'index'").network().metadata();
    CHECK(*metadata.nodes == Names{"1", "2", "3", "4"});
    CHECK(*metadata.layers == Names{"1", "2", "3"});
    CHECK(load_edges("0,2\n", "directed = true, ids = 'index'").network().nodes() == 3);
    CHECK_THROWS_WITH(load_edges("a,2\n", "directed = true, ids = 'index'"),
                      Contains("needs nodes that are whole numbers"));
    CHECK_THROWS_WITH(load_edges("1 1 3000000000 2 1\n", "directed = true, ids = 'index'"),
                      Contains("below 2^32"));
}

}  // namespace
}  // namespace muxflow::host
