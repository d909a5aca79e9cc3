// Each thread knows whose work it is doing, so that a crash can be traced to its plugin.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace muxflow::host {

struct CrashContext {
    std::uint32_t number;
    /// A crash prints this line on standard error, and adds the cause and the line's end.
    std::string message;
};

/// While a scope lives, the calling thread works in its CrashContext. Loops hand the context on to
/// their threads.
class CrashScope {
public:
    /// The context is null for work of the host's own.
    explicit CrashScope(const CrashContext* crash_context);
    ~CrashScope();
    CrashScope(const CrashScope&) = delete;
    CrashScope& operator=(const CrashScope&) = delete;

    static const CrashContext* current();

private:
    const CrashContext* outer_;
};

struct Crash {
    std::uint32_t context_number;
    int signal;  ///< The signal is 0 for a call of exit().
};

/// From now on, a crash within a CrashContext prints the context's message. After that no memory
/// can be trusted, so the process ends with 1; or, given its own `arguments`, it starts afresh.
void catch_crashes(char** arguments);

/// Returns the crashes after which this process has started afresh.
std::vector<Crash> earlier_crashes();

/// Returns words such as "invalid memory access".
std::string_view crash_cause(int signal);

}  // namespace muxflow::host
