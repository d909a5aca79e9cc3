// Writes the man page and the bash completion from the table that the command's parser uses.
//
//     muxflow-describe MAN_PAGE COMPLETION
#include <fstream>
#include <string>

#include <fmt/core.h>

#include "cli/commands.hpp"

namespace muxflow::host {
namespace {

std::string roff(std::string_view text) {
    std::string escaped;
    for (const char c : text) escaped += c == '-' ? "\\-" : std::string(1, c);
    return escaped;
}

std::string man_page() {
    std::string page = ".TH MUXFLOW 1 \"\" \"muxflow " MUXFLOW_VERSION R"("
.SH NAME
muxflow \- analyse multilayer networks
.SH SYNOPSIS
.B muxflow
.I COMMAND
.RI [ ARGUMENT ]...
.RI [ OPTION ]...
.br
.B muxflow
.BR \-\-help | \-\-version
.SH DESCRIPTION
A study is one TOML file of load, transform, metric and export steps: the pipeline.
muxflow checks the whole file, runs the steps side by side, and writes tables and a record of the run.
.SH COMMANDS
)";
    for (const Command& command : commands) {
        if (!command.listed) continue;
        page += fmt::format(".SS muxflow {} {}\n{}\n", command.name, command.subject,
                            roff(command.help));
        for (const CommandOption& option : command_options) {
            if (option.belongs_to(command.name))
                page += fmt::format(".TP\n\\fB\\-\\-{}\\fR \\fI{}\\fR\n{}\n", roff(option.name),
                                    option.value, roff(option.help));
        }
    }
    return page + R"(.SH EXIT STATUS
0 on success; 1 if a step or a check failed; 2 for a wrong pipeline or call; 130 after Ctrl\-C.
.SH ENVIRONMENT
.TP
.B MUXFLOW_PLUGIN_PATH
Folders of plugins, separated by colons.
.TP
.B NO_COLOR
Turns colour off.
.SH FILES
Below the folder that muxflow is installed in,
.I share/doc/muxflow
holds the manual, and
.I share/muxflow/pipelines
holds studies that run as they are.
)";
}

std::string bash_completion() {
    std::string names;
    std::string cases;
    for (const Command& command : commands) {
        if (!command.listed) continue;
        if (const auto word = command.name.substr(0, command.name.find(' '));
            names.find(word) == std::string::npos)
            names += fmt::format("{} ", word);
        std::string options;
        for (const CommandOption& option : command_options) {
            if (option.belongs_to(command.name)) options += fmt::format("--{} ", option.name);
        }
        cases += fmt::format("    \"{} \"*-) words=\"{}--help\" ;;\n", command.name, options);
    }
    return fmt::format(R"sh(# shellcheck shell=bash
# Where no word fits, bash offers file names.
_muxflow() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} words=
    local before="${{COMP_WORDS[*]:1:COMP_CWORD-1}}"
    case "$before ${{current:0:1}}" in
    " "*) words="{}--help --version" ;;
    "plugin " | "plugin "?) words="new check" ;;
    "ops " | "ops "[a-z]) words=$("$1" ops 2>/dev/null | awk '/^  / {{ print $1 }}') ;;
    *"--executor " | *"--executor "?) words="local slurm" ;;
{}    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _muxflow muxflow
)sh",
                       names, cases);
}

}  // namespace
}  // namespace muxflow::host

int main(int argc, char** argv) {
    const bool written = argc == 3 &&
                         std::ofstream(argv[1]) << muxflow::host::man_page() << std::flush &&
                         std::ofstream(argv[2]) << muxflow::host::bash_completion() << std::flush;
    return written ? 0 : 1;
}
