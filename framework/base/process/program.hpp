// Other programs are started without a shell, so their arguments arrive as they are.
#pragma once

#include <filesystem>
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

/// Returns the command's file. Plugins lie near it, and its bytes stand for the host's code in the
/// cache. A front end that runs in another program sets it before it does anything else.
std::filesystem::path& host_location();

}  // namespace muxflow::host
