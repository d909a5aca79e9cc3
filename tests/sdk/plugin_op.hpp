// Runs an op that is written against the SDK, across the ABI but without a library.
#pragma once

#include <muxflow/plugin.hpp>

#include "helpers/testing.hpp"
#include "plugin/declarations.hpp"

namespace muxflow::host {

namespace sdk = ::muxflow;

inline Outcome run_sdk_op(const sdk::Op& op, const std::string& params, Arguments arguments) {
    const sdk::detail::Plugin plugin("test", "1", "", {op});
    const auto extension = [&](const char* name) { return plugin.extension(name); };
    return run_op(read_declarations(*plugin.raw(), extension).ops.front(), params,
                  std::move(arguments));
}

}  // namespace muxflow::host
