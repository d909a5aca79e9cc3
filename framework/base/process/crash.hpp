// Knows whose work a thread is doing, so that a crash in a plugin can be laid at its door.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace muxflow::host {

struct CrashContext {
    std::uint32_t number;
    std::string message;  ///< A line for standard error, without the cause and the line's end.
};

/// While it lives, the calling thread works for the suspect. Loops hand that on to their threads.
class CrashScope {
public:
    /// Null for work of the host's own.
    explicit CrashScope(const CrashContext* crash_context);
    ~CrashScope();
    CrashScope(const CrashScope&) = delete;
    CrashScope& operator=(const CrashScope&) = delete;

    static const CrashContext* current();

private:
    const CrashContext* outer_;
};

struct Crash {
    std::uint32_t crash_context;
    int signal;  ///< 0 for a call of exit().
};

/// From now on, a suspect's crash prints its accusation. After that no memory can be trusted, so
/// the process ends with 1; or, given its own `arguments`, it starts afresh.
void catch_crashes(char** arguments);

/// Those after which this process has started afresh.
std::vector<Crash> earlier_crashes();

/// "invalid memory access"
std::string_view crash_cause(int signal);

}  // namespace muxflow::host
