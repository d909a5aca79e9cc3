// Times the product with the supra-adjacency matrix of a pipeline's last network. Prints JSON, and
// leaves the results in a folder.
//
//     muxflow-bench-product PIPELINE FOLDER
#include "data/algebra/product.hpp"

#include <cstdio>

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

void run_benchmark(const char* pipeline, const std::filesystem::path& folder) {
    const Catalogue catalogue = builtin_catalogue();
    const Network network = last_network(make_plan(read_source(pipeline), catalogue));
    Buffer<double> x(network.replicas());
    Buffer<double> y(network.replicas());
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = 1 + static_cast<double>(i % 1009) / 1009;
    const auto time_product = [&](const char* name, auto product) {
        const double seconds = median_seconds([&] { product(network, x.data(), y.data()); });
        OutputFile file(folder, name);
        file.write({reinterpret_cast<const char*>(y.data()), y.size() * sizeof(double)});
        file.commit();
        return seconds;
    };
    const double plain = time_product("product", multiply);
    fmt::print("{{\"product\": {}, \"transposed\": {}}}\n", plain,
               time_product("transposed", multiply_transposed));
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
