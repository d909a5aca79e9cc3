// The request to stop concerns the whole process, like the signal behind it.
#pragma once

#include <atomic>

#include "base/error.hpp"

namespace muxflow::host {

/// The flag is lock-free, so a signal handler may set it.
inline std::atomic<bool> interrupt_requested{false};

inline void throw_if_interrupted() {
    if (interrupt_requested.load(std::memory_order_relaxed)) throw Interrupted();
}

}  // namespace muxflow::host
