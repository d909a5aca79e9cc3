// Times the product with the supra-adjacency matrix of a pipeline's last network, and the rate at
// which memory streams. Prints JSON, and leaves the results in a folder.
//
//     muxflow-bench-product PIPELINE FOLDER
#include "data/algebra/product.hpp"

#include <atomic>
#include <cstdio>
#include <numeric>

#include "base/parallel.hpp"
#include "base/process/machine.hpp"
#include "base/stopwatch.hpp"
#include "engine/pipeline/plan.hpp"
#include "op/direct_call.hpp"
#include "ops/builtin.hpp"

namespace muxflow::host {
namespace {

/// The pipeline is a chain: each step reads the one before it.
Network last_network(const Plan& plan) {
    std::optional<Network> network;
    for (const Step& step : plan.steps) {
        Value::Map params = step.params.fields();
        std::erase_if(params, [](const Field& field) { return field.name == "input"; });
        network =
            call_op(*step.op,
                    {.params = params, .network = network, .seed = step_seed(plan.seed, step.name)})
                .result.network;
    }
    return network.value();
}

template <class Work>
double median_seconds(Work work) {
    std::vector<double> seconds;
    for (const Stopwatch all; seconds.size() < 5 || all.seconds() < 1;) {
        const Stopwatch one;
        work();
        seconds.push_back(one.seconds());
    }
    std::ranges::sort(seconds);
    return seconds[seconds.size() / 2];
}

/// Returns the rate of summing, on all threads, an array that no cache holds.
double streaming_bytes_per_second() {
    Buffer<std::uint64_t> words(std::size_t{1} << 26);
    std::iota(words.begin(), words.end(), 0);
    std::atomic<std::uint64_t> total = 0;
    return 8.0 * static_cast<double>(words.size()) / median_seconds([&] {
               for_blocks(words.size(), std::size_t{1} << 18,
                          [&](std::size_t begin, std::size_t end) {
                              total += std::reduce(words.begin() + begin, words.begin() + end);
                          });
           });
}

void run_benchmark(const char* pipeline, const std::filesystem::path& folder) {
    const Catalogue catalogue = builtin_catalogue();
    const Network network = last_network(make_plan(read_source(pipeline), catalogue));
    Buffer<double> x(network.replicas());
    Buffer<double> y(network.replicas());
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = 1 + static_cast<double>(i % 1009) / 1009;
    // A product must move each entry's target once, and each row's offset, x and y.
    fmt::print(R"({{"bytes": {}, "bytes_per_second": {})",
               4 * network.intralayer().entries() + 24 * x.size(), streaming_bytes_per_second());
    const auto time_product = [&](const char* name, auto product) {
        fmt::print(R"(, "{}": {})", name,
                   median_seconds([&] { product(network, x.data(), y.data()); }));
        OutputFile file(folder, name);
        file.write({reinterpret_cast<const char*>(y.data()), y.size() * sizeof(double)});
        file.commit();
    };
    time_product("product", multiply);
    time_product("transposed", multiply_transposed);
    fmt::print("}}\n");
}

}  // namespace
}  // namespace muxflow::host

int main(int argc, char** argv) {
    using namespace muxflow::host;
    try {
        if (argc != 3) throw UsageError("usage: muxflow-bench-product PIPELINE FOLDER");
        with_threads(usable_cpus(), [&] { run_benchmark(argv[1], argv[2]); });
        return 0;
    } catch (...) {
        std::fprintf(stderr, "%s\n", current_error_message().c_str());
        return 1;
    }
}
