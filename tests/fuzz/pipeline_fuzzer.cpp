// Any bytes give a plan, or faults.
#include "engine/pipeline/graph.hpp"
#include "io/text/encoding.hpp"
#include "ops/builtin.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    using namespace muxflow::host;
    static const Catalogue catalogue = builtin_catalogue();
    try {
        const std::string text(decode_text(Bytes(std::string(data, size)), "input").text.view());
        // A pattern could make it search the whole disk.
        if (text.find_first_of("*?") == std::string::npos)
            to_dot(make_plan({"input.toml", text}, catalogue));
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
