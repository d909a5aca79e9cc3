#include "base/process/child.hpp"

#include <array>
#include <csignal>
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "base/error.hpp"
#include "base/process/crash.hpp"
#include "base/process/descriptor.hpp"
#include "base/stopwatch.hpp"

namespace muxflow::host {
namespace {

/// The last byte of an answer tells how the work ended.
constexpr char child_returned = 'r';
constexpr char child_threw = 't';

/// Nothing may unwind into the parent's code.
[[noreturn]] void work_as_child(const Descriptor& answer,
                                const std::function<std::string()>& work) try {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    try {
        answer.write_all(work() + child_returned);
    } catch (...) {
        answer.write_all(current_error_message() + child_threw);
    }
    _exit(0);
} catch (...) {
    _exit(1);
}

}  // namespace

std::string in_child_process(double seconds, const std::function<std::string()>& work) {
    auto [reading, writing] = open_pipe();
    const pid_t child = fork();
    check_system_call(child >= 0);
    if (child == 0) work_as_child(writing, work);
    writing = Descriptor();

    std::string answer;
    bool ended = false;
    for (const Stopwatch watch; !ended && watch.seconds() < seconds;) {
        pollfd wanted{reading.get(), POLLIN, 0};
        if (poll(&wanted, 1, 100) <= 0) continue;
        std::array<char, 4096> piece{};
        const ssize_t count = read(reading.get(), piece.data(), piece.size());
        ended = count <= 0;
        if (!ended) answer.append(piece.data(), static_cast<std::size_t>(count));
    }
    if (!ended) kill(child, SIGKILL);
    int status = 0;
    waitpid(child, &status, 0);
    if (!ended)
        throw Error("it hangs: there was no result after {} s; if it is only slow, raise --timeout",
                    seconds);
    if (WIFSIGNALED(status) || answer.empty())
        throw Error("it crashed ({})", crash_cause(WIFSIGNALED(status) ? WTERMSIG(status) : 0));
    const char ending = answer.back();
    answer.pop_back();
    if (ending == child_threw) throw Error("{}", answer);
    return answer;
}

}  // namespace muxflow::host
