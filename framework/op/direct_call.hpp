// Runs one op without a pipeline file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "op/context.hpp"

namespace muxflow::host {

struct Arguments {
    Value::Map params{};
    std::optional<Network> network{};
    std::map<std::string, SharedTable> tables{};  ///< By parameter.
    std::uint64_t seed = 0;
    std::filesystem::path folder{};  ///< Where paths start.
};

struct Answer {
    Result result;
    StepLog log;
};

/// Checks the arguments as in a pipeline, and throws UsageError if they are wrong.
Answer call_op(const Op& op, Arguments arguments);

}  // namespace muxflow::host
