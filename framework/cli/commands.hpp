// Lists the commands and their options in one table, which the parser and the help share.
#pragma once

#include <array>
#include <string_view>

namespace muxflow::host {

struct Command {
    std::string_view name;
    std::string_view subject;
    std::string_view help;
    bool listed = true;
};

inline constexpr std::array commands{
    Command{"run", "PIPELINE", "Run a study and write its results."},
    Command{"check", "PIPELINE", "Report all faults of a pipeline, and run nothing."},
    Command{"graph", "PIPELINE", "Print a pipeline's steps as Graphviz DOT."},
    Command{"init", "FILE...", "Print a starter pipeline for these data files."},
    Command{"ops", "[OP]", "List the ops, or show one op's parameters and tables."},
    Command{"verify", "DIR", "Run a finished study again, and say what differs."},
    Command{"plugin new", "NAME", "Write a plugin project that builds."},
    Command{"plugin check", "LIB", "Try a plugin's ops on awkward networks."},
    Command{"work", "DIR", "Do one task of a Slurm job. Only the job's script calls this.", false},
};

struct CommandOption {
    std::string_view name;
    std::string_view value;     ///< A switch has no value name.
    std::string_view commands;  ///< Commas separate the commands that take the option.
    std::string_view help;
    bool repeats = false;

    constexpr bool belongs_to(std::string_view command) const {
        for (std::size_t at = 0, end = 0; end != std::string_view::npos; at = end + 1) {
            end = commands.find(',', at);
            if (commands.substr(at, end - at) == command) return true;
        }
        return false;
    }
};

inline constexpr std::array command_options{
    CommandOption{"out", "DIR", "run",
                  "The output folder. Default: results/<the pipeline's stem>."},
    CommandOption{
        "set", "KEY=VALUE", "run,check,graph,work",
        "Override a parameter, the values of one in the grid, or repeat. May be repeated.", true},
    CommandOption{"threads", "N", "run,verify,work", "Default: the CPUs that the process may use."},
    CommandOption{"cache", "DIR", "run,work",
                  "Keep results here. Default: .cache in the output folder."},
    CommandOption{"no-cache", "", "run", "Neither read nor write a cache."},
    CommandOption{"dry-run", "", "run", "Say what would run and why, and change nothing."},
    CommandOption{"executor", "NAME", "run", "local (the default), or slurm for a job array."},
    CommandOption{"partition", "NAME", "run", "For Slurm: the partition."},
    CommandOption{"time", "TIME", "run",
                  "For Slurm: each array task's time limit, such as 2:00:00."},
    CommandOption{"memory", "SIZE", "run", "For Slurm: each array task's memory, such as 8G."},
    CommandOption{"cpus", "N", "run", "For Slurm: each array task's CPUs."},
    CommandOption{"tasks", "N", "run", "For Slurm: the most array tasks. Default: 32."},
    CommandOption{"task", "N", "work", "The array task's number."},
    CommandOption{"inputs", "DIR", "verify,work",
                  "Where the pipeline's input paths start, if that folder has moved."},
    CommandOption{"json", "", "ops", "Print the declarations as JSON."},
    CommandOption{"markdown", "", "ops", "Print the whole catalogue as a page of the manual."},
    CommandOption{
        "timeout", "SECONDS", "plugin check",
        "For an op on a small network; the large one gets ten times as many. Default: 10."},
    CommandOption{"plugin-path", "DIR", "run,check,graph,init,ops,verify,work",
                  "Look for plugins here first. May be repeated.", true},
};

}  // namespace muxflow::host
