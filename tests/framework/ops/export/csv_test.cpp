#include "data/table/join.hpp"
#include "helpers/testing.hpp"
#include "ops/export/csv_writer.hpp"

namespace muxflow::host {
namespace {

std::string csv_text(const Table& table) {
    const Scratch folder;
    OutputFile file(folder.path(), "t.csv");
    write_csv(SweepTable::of_one("", std::make_shared<Table>(table)), ',', file);
    file.commit();
    return folder.read("t.csv");
}

std::string joined_text(const std::string& a, const std::string& b) {
    const SharedTable first = table_from(a);
    const SharedTable second = table_from(b);
    return csv_text(join_tables(std::vector<JoinInput>{{"a", first.get()}, {"b", second.get()}}));
}

TEST_CASE("numbers are written in their shortest exact form") {
    CHECK(csv_text({6,
                    {{"x", ColumnRole::value,
                      RealCells{0.1, 1.0 / 3, 100000, 1e-300, -0.0, no_real}}}}) ==
          "x\n0.1\n0.3333333333333333\n100000\n1e-300\n0\n\"\"\n");
}

TEST_CASE("any label is written safely and read back as it was") {
    const Names labels{"=1+1",       "-3",     "-x",         "'=a",          "'b", "a,b",
                       "say \"hi\"", " edge ", "two\nlines", "# no comment", "a;b"};
    const std::string text =
        csv_text({labels.size(), {key_column("node", make_labels(labels), labels.size())}});
    CHECK_THAT(text,
               Catch::StartsWith("node\n'=1+1\n-3\n'-x\n''=a\n'b\n\"a,b\"\n\"say \"\"hi\"\"\"\n"));
    CHECK(*std::get<LabelCells>(table_from(text)->columns[0].cells).labels == labels);
}

TEST_CASE("a long table keeps its order") {
    constexpr Index rows = 100'000;
    const Labels labels = numbered_labels(rows);
    CHECK((csv_text({rows, {key_column("node", labels, rows)}}) ==
           "node\n" + join(*labels, "\n") + "\n"));
}

TEST_CASE("joining loses no row and no column") {
    CHECK(joined_text("node,x,y\np,1,2\nq,3,4\n", "x,node\n5,r\n6,p\n") ==
          "node,a.x,y,b.x\np,1,2,6\nq,3,4,\nr,,,5\n");
    CHECK(joined_text("node,x\np,1\n", "node,layer,y\np,l,2\np,m,3\n") ==
          "node,layer,x,y\np,l,1,2\np,m,1,3\n");
    CHECK(joined_text("x\n1\n", "y\n2\n") == "x,y\n1,2\n");
    CHECK_THROWS_WITH(joined_text("node,x\np,1\n", "layer,y\nl,2\n"),
                      Contains("cannot join 'a', with rows by node, and 'b'"));
    CHECK_THROWS_WITH(joined_text("node,x\np,1\n", "node,y\np,2\np,3\n"),
                      Contains("two rows for node 'p'"));
}

}  // namespace
}  // namespace muxflow::host
