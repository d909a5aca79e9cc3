#pragma once

#include <string_view>

namespace muxflow::host {

inline constexpr std::string_view version = MUXFLOW_VERSION;
inline constexpr std::string_view compiler = MUXFLOW_COMPILER;

}  // namespace muxflow::host
