// Runs long work, with the GIL released and Ctrl-C obeyed.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

namespace muxflow::host::python {

/// Runs `work` on a thread of its own, in a pool of `threads`. If a signal handler raises, all work
/// in the process is asked to stop. Work that is inside a library and cannot stop is left to end by
/// itself, so it must own all that it uses, and none of that may be a Python object.
void wait_for_work(std::size_t threads, std::function<void()> work);

template <class Work>
auto wait_for_result(std::size_t threads, Work work) {
    const auto result = std::make_shared<std::optional<decltype(work())>>();
    wait_for_work(threads, [result, work = std::move(work)]() mutable { *result = work(); });
    return std::move(**result);
}

/// Waits for work that was left running, since the process must not end under it.
void wait_for_stragglers();

}  // namespace muxflow::host::python
