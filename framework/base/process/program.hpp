// Other programs are started without a shell, so their arguments arrive as they are.
#pragma once

#include <string>

#include "base/strings.hpp"

namespace muxflow::host {

struct ProgramOutcome {
    bool succeeded = false;
    std::string output;  ///< This holds standard output and standard error, as they came.
};

/// Looks for words[0] in PATH, and waits for it. Throws if it cannot be started.
ProgramOutcome run_program(Names words);

/// Quotes the text as one word of a POSIX shell, in which nothing has a meaning.
std::string shell_word(std::string_view text);

}  // namespace muxflow::host
