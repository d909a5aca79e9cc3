#include <cmath>

#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

TEST_CASE("the tests' own comparison cannot pass on nothing") {
    CHECK(distance({1, no_real}, {1, no_real}) == 0);
    CHECK(distance({4}, {2}) == 1);
    CHECK(std::isinf(distance({1, 2}, {1, no_real})));
    CHECK(std::isinf(distance({no_real, no_real}, {no_real, no_real})));
    CHECK(std::isinf(distance({}, {})));
}

}  // namespace
}  // namespace muxflow::host
