// Times the product with the supra-adjacency matrix of a pipeline's last network, and leaves the
// arrays in a folder, so that a peer can multiply the very same matrix.
//
//     muxflow-bench-product PIPELINE FOLDER REPEATS
#include "algebra/product.hpp"

#include <chrono>
#include <cstdio>

#include "op/direct_call.hpp"
#include "pipeline/plan.hpp"
#include "runtime/builtin.hpp"
#include "support/machine.hpp"
#include "support/parallel.hpp"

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

template <class T>
void save_array(const std::filesystem::path& folder, const char* name, const Buffer<T>& array) {
    OutputFile file(folder, name);
    file.write({reinterpret_cast<const char*>(array.data()), array.size() * sizeof(T)});
    file.commit();
}

/// Prints the name and then the seconds of each repeat.
void time_product(const char* name, const Network& network, const Buffer<double>& x,
                  const std::filesystem::path& folder, int repeats) {
    Buffer<double> y(x.size());
    multiply(network, x.data(), y.data());
    fmt::print("{}", name);
    for (int repeat = 0; repeat < repeats; ++repeat) {
        const auto start = std::chrono::steady_clock::now();
        multiply(network, x.data(), y.data());
        fmt::print(" {}",
                   std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    fmt::print("\n");
    save_array(folder, name, y);
}

void run_benchmark(const char* pipeline, const std::filesystem::path& folder, int repeats) {
    const Catalogue catalogue = builtin_catalogue();
    const Network network = last_network(make_plan(read_source(pipeline), catalogue));
    Buffer<double> x(network.replicas());
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = 1 + static_cast<double>(i % 1009) / 1009;
    time_product("product", network, x, folder, repeats);
    time_product("transposed", network.transposed(), x, folder, repeats);
    save_array(folder, "x", x);
    save_array(folder, "offsets", network.edges().offsets);
    save_array(folder, "targets", network.edges().targets);
}

}  // namespace
}  // namespace muxflow::host

int main(int argc, char** argv) {
    using namespace muxflow::host;
    try {
        if (argc != 4) throw UsageError("usage: muxflow-bench-product PIPELINE FOLDER REPEATS");
        with_threads(usable_cpus(), [&] { run_benchmark(argv[1], argv[2], std::stoi(argv[3])); });
        return 0;
    } catch (...) {
        std::fprintf(stderr, "%s\n", current_error_message().c_str());
        return 1;
    }
}
