// Other programs, started without a shell: their arguments arrive as they are.
#pragma once

#include <string>

#include "base/strings.hpp"

namespace muxflow::host {

struct ProgramOutcome {
    bool succeeded = false;
    std::string output;  ///< Standard output and standard error, as they came.
};

/// Looks for words[0] in PATH, and waits for it. Throws if it cannot be started.
ProgramOutcome run_program(Names words);

/// As one word of a POSIX shell, in which nothing has a meaning.
std::string shell_word(std::string_view text);

}  // namespace muxflow::host
