#include "base/process/program.hpp"

#include <array>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include "base/error.hpp"
#include "base/process/descriptor.hpp"

namespace muxflow::host {

ProgramOutcome run_program(Names words) {
    auto [reading, writing] = open_pipe();

    std::vector<char*> arguments;
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, writing.get(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, writing.get(), STDERR_FILENO);
    pid_t child = 0;
    errno = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    const std::string failure = errno != 0 ? system_error_text() : "";
    posix_spawn_file_actions_destroy(&actions);
    if (!failure.empty()) throw Error("cannot start {}: {}", words[0], failure);
    writing = Descriptor();

    ProgramOutcome outcome;
    std::array<char, 4096> piece{};
    for (ssize_t count = 0; (count = read(reading.get(), piece.data(), piece.size())) > 0;)
        outcome.output.append(piece.data(), static_cast<std::size_t>(count));
    int status = 0;
    outcome.succeeded = waitpid(child, &status, 0) == child && status == 0;
    return outcome;
}

std::string shell_word(std::string_view text) {
    std::string word = "'";
    for (const char c : text) word += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
    return word + "'";
}

std::filesystem::path& host_location() {
    static std::filesystem::path location = std::filesystem::read_symlink("/proc/self/exe");
    return location;
}

}  // namespace muxflow::host
