#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

TEST_CASE("couple joins the layers that its kind names") {
    const Network network = Sketch{2, 3, false, {{0, 1}, {4, 5}}}.network();
    const auto out_strengths = [&](const std::string& params) {
        return measure("versatility.degree", measure("couple", network, params).network(),
                       "edges = 'inter'")
            .numbers("replicas.out_strength");
    };
    CHECK(out_strengths("omega = 2") == Numbers{4, 4, 4, 4, 4, 4});
    CHECK(out_strengths("kind = 'ordered'") == Numbers{1, 1, 2, 2, 1, 1});
    CHECK(out_strengths("kind = 'temporal'") == Numbers{1, 1, 1, 1, 0, 0});
    CHECK(out_strengths("replicas = 'present'") == Numbers{1, 1, 0, 0, 1, 1});
    CHECK(out_strengths("omega = 0") == Numbers(6, 0));
}

TEST_CASE("couple does not quietly couple twice") {
    CHECK_THAT(measure("couple", Sketch{2, 2, false, {{0, 2}}}.network()).warnings(),
               Contains("already has 1 interlayer edge between replicas"));
    CHECK(measure("couple", Sketch{2, 2, false, {{0, 3}}}.network()).warnings().empty());
    CHECK_THROWS_WITH(measure("couple", Sketch{2, 2, false, {}, ordered()}.network()),
                      Contains("coupled already"));
}

TEST_CASE("couple by pairs joins the listed layers, and stores no edge") {
    const auto coupled = [](const std::string& rows, const std::string& params = "") {
        return run_op("couple", params,
                      {.network = Sketch{1, 3}.network(),
                       .tables = {{"pairs", table_from("layer_a,layer_b,weight\n" + rows)}}})
            .network();
    };
    const auto entries = [&](const std::string& rows, const std::string& params = "") {
        return list_entries(coupled(rows, params).with_listed_coupling());
    };
    CHECK(coupled("0,2,3\n").interlayer().entries() == 0);
    CHECK(entries("0,2,3\n", "omega = 0.5") == Names{"0@0>0@2:1.5", "0@2>0@0:1.5"});
    CHECK(entries("0,2,3\n", "kind = 'temporal'") == Names{"0@0>0@2:3"});
    CHECK(entries("0,2,3\n2,0,1\n") == Names{"0@0>0@2:3", "0@2>0@0:1"});
    CHECK_THROWS_WITH(coupled("0,2,-1\n"), Contains("row 1"));
    CHECK_THROWS_WITH(coupled("0,7,1\n"), Contains("lacks: 7"));
}

}  // namespace
}  // namespace muxflow::host
