#include "base/parallel.hpp"
#include "framework/ops/load/loading.hpp"
#include "io/text/chunks.hpp"

namespace muxflow::host {
namespace {

std::vector<Names> rows_in_chunks(const std::string& text, std::size_t chunk_bytes) {
    const RowRange range{TextFile({"text", Bytes(text)}), {','}, 0, text.size()};
    const std::vector<std::size_t> borders = chunk_borders(range, chunk_bytes);
    std::vector<std::vector<Names>> chunks(borders.size());
    read_chunks(range, borders, [&](std::size_t chunk, RowReader& reader, std::size_t limit) {
        chunks[chunk].clear();
        while (reader.next(limit)) chunks[chunk].push_back(reader.names());
    });
    std::vector<Names> rows;
    for (const auto& chunk : chunks) rows.insert(rows.end(), chunk.begin(), chunk.end());
    return rows;
}

TEST_CASE("rows are the same wherever chunks are cut") {
    const std::string text =
        "a, b \r\n\"x\n\"\"y\"\",\n,z\",c\r# note\n\n,,\n\"\n\",\"Rocky\" B\n5\" disk,";
    const std::vector<Names> expected{
        {"a", "b"}, {"x\n\"y\",\n,z", "c"}, {"\n", "\"Rocky\" B"}, {"5\" disk", ""}};
    for (std::size_t bytes = 1; bytes <= text.size(); ++bytes)
        CHECK(rows_in_chunks(text, bytes) == expected);
}

TEST_CASE(
    "a file of many chunks loads alike on any number of threads, and its first fault is named") {
    std::string text = "source,target,layer,weight\n";
    const std::string padding(200, 'x');
    for (int row = 0; row < 25'000; ++row)
        text +=
            fmt::format("{}{},{},l{},0.{}\n", padding, row % 50, row % 37, row / 9000, row % 7 + 1);
    std::array<Names, 2> entries;
    with_threads(1, [&] { entries[0] = entries_of(text); });
    with_threads(4, [&] { entries[1] = entries_of(text); });
    CHECK(entries[0].size() == 3 * 50 * 37);
    CHECK((entries[0] == entries[1]));
    CHECK_THROWS_WITH(load_edges(text + "a,b,l,first\n" + text),
                      Contains("edges.csv:25002: the weight 'first'"));
}

TEST_CASE("a loaded table has keys and typed columns") {
    const Outcome outcome = load_files(
        "table", {{"t", ",Node,count,score,code,kind\n0,007,1,NA,01,x\n1,NA,,2.5,02,\n"}},
        "path = 't'");
    CHECK(outcome.table("table").key_names() == Names{"node"});
    CHECK(outcome.texts("table.node") == Names{"007", "NA"});
    CHECK(distance(outcome.numbers("table.count"), {1, no_real}) == 0);
    CHECK(distance(outcome.numbers("table.score"), {no_real, 2.5}) == 0);
    CHECK(outcome.texts("table.code") == Names{"01", "02"});
    CHECK(outcome.texts("table.kind") == Names{"x", ""});
    CHECK_THROWS_WITH(table_from("1,2\n3,4\n"),
                      Contains("table.csv:1: the first row must name the columns"));
    CHECK_THROWS_WITH(table_from("node,a,a\n3,4,5\n"), Contains("two columns are named 'a'"));
    CHECK_THROWS_WITH(table_from("node,a\n3,4\n5\n"), Contains("table.csv:3"));
}

}  // namespace
}  // namespace muxflow::host
