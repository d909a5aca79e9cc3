// Errors with formatted messages.
#pragma once

#include <utility>

#include <fmt/core.h>
#include <muxflow/error.hpp>

namespace muxflow {

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
    throw Error(fmt::format(format, std::forward<Args>(args)...));
}

}  // namespace muxflow
