// The request to stop. Like the signal behind it, it concerns the whole process.
#pragma once

#include <atomic>

#include "base/error.hpp"

namespace muxflow::host {

/// Lock-free, so a signal handler may set it.
inline std::atomic<bool> interrupt_requested{false};

inline void throw_if_interrupted() {
    if (interrupt_requested.load(std::memory_order_relaxed)) throw Interrupted();
}

}  // namespace muxflow::host
