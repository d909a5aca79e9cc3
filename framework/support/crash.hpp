// Knows whose work a thread is doing, so that a crash in a plugin can be laid at its door.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace muxflow::host {

struct Suspect {
    std::uint32_t number;
    std::string accusation;  ///< A line for standard error, without the cause and the line's end.
};

/// While it lives, the calling thread works for the suspect. Loops hand that on to their threads.
class SuspectScope {
public:
    /// Null for work of the host's own.
    explicit SuspectScope(const Suspect* suspect);
    ~SuspectScope();
    SuspectScope(const SuspectScope&) = delete;
    SuspectScope& operator=(const SuspectScope&) = delete;

    static const Suspect* current();

private:
    const Suspect* outer_;
};

struct Crash {
    std::uint32_t suspect;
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
