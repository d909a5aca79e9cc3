// Any bytes give a sound network or table, or a message. The first byte chooses the loader.
#include <fstream>
#include <unistd.h>

#include "data/network/snapshot.hpp"
#include "engine/pipeline/toml.hpp"
#include "io/text/text_file.hpp"
#include "op/direct_call.hpp"
#include "ops/builtin.hpp"

namespace muxflow::host {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 12> fuzzed_loaders{{
    {"edgelist", "path = 'f'\ndirected = true"},
    {"edgelist", "path = 'f'\ndirected = false\nduplicates = 'error'"},
    {"edgelist",
     "path = 'f'\ndirected = true\ncolumns = {source = 'a', target = 'b'}\nlayer_columns = ['x']"},
    {"edgelist", "path = 'f'\ndirected = false\ncolumns = ['layer', 'source', 'target']"},
    {"edgelist", "path = 'pair'\ndirected = true\nnodes = 'f'"},
    {"layers", "paths = ['f', 'pair']\ndirected = false"},
    {"comune", "path = 'f'\ndirected = true"},
    {"mpx", "path = 'f'"},
    {"mpx", "path = 'f'\nweight = 'w'"},
    {"infomap", "path = 'f'\ndirected = false"},
    {"sif", "path = 'f'\ndirected = true"},
    {"table", "path = 'f'"},
}};

void fuzz_text(std::string_view input) {
    static const Catalogue catalogue = builtin_catalogue();
    static const std::filesystem::path folder = [] {
        auto path =
            std::filesystem::temp_directory_path() / fmt::format("muxflow-fuzz-{}", getpid());
        std::filesystem::create_directories(path);
        std::ofstream(path / "pair") << "1,2\n";
        return path;
    }();
    const auto [op, params] =
        fuzzed_loaders.at(static_cast<unsigned char>(input[0] - 'a') % fuzzed_loaders.size());
    std::filesystem::remove(folder / "f");
    std::ofstream(folder / "f", std::ios::binary) << input.substr(1);
    Diagnostics none;
    Result result;
    try {
        result =
            call_op(*catalogue.find(op), {.params = *parse_toml(params, none), .folder = folder})
                .result;
    } catch (const Error&) {
        return;
    } catch (const TextError&) {
        return;
    }
    if (!result.network) return;
    // The snapshot reader checks all that a network promises, and here must not throw.
    std::string bytes;
    write_snapshot(*result.network, [&](std::string_view piece) { bytes += piece; });
    read_snapshot(Bytes(bytes), "the loaded network");
}

}  // namespace
}  // namespace muxflow::host

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    if (size > 0) muxflow::host::fuzz_text({data, size});
    return 0;
}
