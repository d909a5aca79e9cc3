#include <muxflow/toolkit/random.hpp>
#include <muxflow/toolkit/running_variance.hpp>

#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

TEST_CASE("the running variance is that of a sample, also far from 0") {
    RunningVariance values;
    values.add(1e9 + 2);
    CHECK(std::isnan(values.deviation()));
    for (const double value : {4, 4, 4, 5, 5, 7, 9}) values.add(1e9 + value);
    CHECK(values.mean() == Approx(1e9 + 5).epsilon(1e-15));
    CHECK(values.deviation() == Approx(std::sqrt(32.0 / 7)));
    CHECK(values.standard_error() == Approx(std::sqrt(32.0 / 7 / 8)));
}

TEST_CASE("a random stream gives the numbers of the first release") {
    CHECK(RandomStream(7, 2).bits() == 8714467149605369187U);
}

}  // namespace
}  // namespace muxflow::host
