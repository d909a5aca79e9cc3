// Any bytes, even with a right checksum, give a network that is safe to use, or a message.
#include <array>
#include <bit>

#include "data/algebra/product.hpp"
#include "data/network/snapshot.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace muxflow::host;
    std::string bytes(data, size < 8 ? 0 : size - 8);
    const auto checksum = std::bit_cast<std::array<char, 8>>(snapshot_checksum(bytes));
    try {
        const Network network =
            read_snapshot(Bytes(bytes.append(checksum.begin(), checksum.end())), "input");
        const std::vector<double> x(network.replicas(), 1.0);
        std::vector<double> y(x.size());
        multiply(network.symmetrized().with_listed_coupling(), x.data(), y.data());
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
