#include "cli/arguments.hpp"

#include <sstream>

#include <boost/program_options.hpp>

#include "support/error.hpp"
#include "support/numbers.hpp"
#include "support/version.hpp"

namespace muxflow::host {
namespace {

namespace po = boost::program_options;

struct Command {
    std::string_view name;
    std::string_view subject;
    std::string_view help;
};

constexpr std::array commands{
    Command{"run", "PIPELINE", "Run a study and write its results."},
    Command{"check", "PIPELINE", "Report all faults of a pipeline, and run nothing."},
    Command{"graph", "PIPELINE", "Print a pipeline's steps as Graphviz DOT."},
    Command{"init", "FILE...", "Print a starter pipeline for these data files."},
    Command{"ops", "[OP]", "List the ops, or show one op's parameters and tables."},
};

std::string overview() {
    std::string text =
        "muxflow analyses multilayer networks. A study is one TOML file, the pipeline.\n\n";
    for (const Command& command : commands)
        text += fmt::format("  muxflow {:16} {}\n",
                            fmt::format("{} {}", command.name, command.subject), command.help);
    return text + "\n'muxflow COMMAND --help' shows a command's options.\n";
}

po::options_description options_of(std::string_view command) {
    po::options_description options("Options", 100);
    auto add = options.add_options();
    if (command == "run") {
        add("out", po::value<std::string>()->value_name("DIR"),
            "The output folder. Default: results/<the pipeline's stem>.");
        add("threads", po::value<std::string>()->value_name("N"),
            "Default: the CPUs that the process may use.");
    }
    if (command == "ops") {
        add("json", "Print the declarations as JSON.");
        add("markdown", "Print the whole catalogue as a page of the manual.");
    } else if (command != "init") {
        add("set", po::value<Names>()->value_name("KEY=VALUE"),
            "Override a parameter of [params]. May be repeated.");
    }
    add("plugin-path", po::value<Names>()->value_name("DIR"),
        "Look for plugins here first. May be repeated.");
    add("help,h", "Show this help.");
    return options;
}

po::variables_map parse_options(const Command& command, const Names& words) {
    po::options_description options = options_of(command.name);
    Names known;
    for (const auto& option : options.options()) known.push_back("--" + option->long_name());
    options.add_options()("subject", po::value<Names>());
    po::variables_map values;
    try {
        // No abbreviations: a later option would change what they mean.
        po::store(po::command_line_parser(words)
                      .options(options)
                      .positional(po::positional_options_description().add("subject", -1))
                      .style(po::command_line_style::default_style &
                             ~po::command_line_style::allow_guessing)
                      .run(),
                  values);
    } catch (const po::unknown_option& error) {
        const std::string name = error.get_option_name();
        throw UsageError("unknown option '{}'{}", printable(name),
                         suggestion(name.substr(0, name.find('=')), known));
    } catch (const po::error& error) {
        throw UsageError("{}; see 'muxflow {} --help'", error.what(), command.name);
    }
    return values;
}

std::size_t parse_threads(const std::string& text) {
    constexpr std::int64_t most = 1024;
    const auto threads = parse_integer(text);
    if (!threads || *threads < 1 || *threads > most)
        throw UsageError("--threads is '{}', but must be a whole number from 1 to {}",
                         printable(text), most);
    return static_cast<std::size_t>(*threads);
}

Invocation parse_command(const Command& command, const Names& words) {
    const po::variables_map values = parse_options(command, words);
    const auto list = [&](const char* name) {
        return values.count(name) > 0 ? values[name].as<Names>() : Names{};
    };
    const std::string usage = fmt::format("muxflow {} {} [OPTIONS]", command.name, command.subject);
    Invocation invocation;
    if (values.count("help") > 0) {
        std::ostringstream text;
        text << "Usage: " << usage << "\n" << command.help << "\n\n" << options_of(command.name);
        invocation.reply = text.str();
        return invocation;
    }
    const Names subjects = list("subject");
    if (subjects.size() > 1 && !command.subject.ends_with("..."))
        throw UsageError("'{}' is one argument too many; write: {}", printable(subjects[1]), usage);
    if (subjects.empty() && !command.subject.starts_with('['))
        throw UsageError("{} is missing; write: {}", command.subject, usage);

    invocation.command = command.name;
    invocation.subjects = subjects;
    if (values.count("out") > 0) invocation.output_folder = values["out"].as<std::string>();
    if (invocation.output_folder == "") throw UsageError("--out is empty; name a folder");
    if (values.count("threads") > 0)
        invocation.threads = parse_threads(values["threads"].as<std::string>());
    invocation.overrides = list("set");
    for (const std::string& folder : list("plugin-path"))
        invocation.plugin_folders.emplace_back(folder);
    invocation.json = values.count("json") > 0;
    invocation.markdown = values.count("markdown") > 0;
    if (invocation.markdown && (invocation.json || !subjects.empty()))
        throw UsageError("--markdown prints the whole catalogue; give it alone");
    return invocation;
}

}  // namespace

Invocation parse_arguments(const Names& words) {
    if (words.empty())
        throw UsageError("a command is missing; try 'muxflow run PIPELINE' or 'muxflow --help'");
    const std::string& first = words.front();
    if (first == "--help" || first == "-h" || first == "help") return {.reply = overview()};
    if (first == "--version") return {.reply = fmt::format("muxflow {}\n", version)};
    if (const Command* command = find_named(commands, first))
        return parse_command(*command, {words.begin() + 1, words.end()});
    if (first.ends_with(".toml"))
        throw UsageError("a command is missing; did you mean 'muxflow run {}'?", printable(first));
    throw UsageError("unknown command '{}'{}", printable(first),
                     suggestion(first, names_of(commands)));
}

}  // namespace muxflow::host
