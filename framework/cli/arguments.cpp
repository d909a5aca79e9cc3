#include "cli/arguments.hpp"

#include <sstream>

#include <boost/program_options.hpp>

#include "base/error.hpp"
#include "base/numbers.hpp"
#include "base/process/machine.hpp"
#include "base/version.hpp"
#include "cli/commands.hpp"

namespace muxflow::host {
namespace {

namespace po = boost::program_options;

std::string overview() {
    std::string text =
        "muxflow analyses multilayer networks. A study is one TOML file, the pipeline.\n\n";
    for (const Command& command : commands) {
        if (command.listed)
            text += fmt::format("  muxflow {:17} {}\n",
                                fmt::format("{} {}", command.name, command.subject), command.help);
    }
    return text + "\n'muxflow COMMAND --help' shows a command's options.\n";
}

po::options_description options_of(std::string_view command) {
    po::options_description options("Options", 100);
    auto add = options.add_options();
    for (const CommandOption& option : command_options) {
        if (!option.belongs_to(command)) continue;
        const std::string value(option.value);
        if (value.empty()) {
            add(option.name.data(), option.help.data());
        } else if (option.repeats) {
            add(option.name.data(), po::value<Names>()->value_name(value), option.help.data());
        } else {
            add(option.name.data(), po::value<std::string>()->value_name(value),
                option.help.data());
        }
    }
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
        // Abbreviations are refused: a later option would change what they mean.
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

class GivenOptions {
public:
    explicit GivenOptions(po::variables_map values) : values_(std::move(values)) {}

    bool has(const char* name) const { return values_.count(name) > 0; }
    Names list(const char* name) const { return has(name) ? values_[name].as<Names>() : Names{}; }

    std::optional<std::string> text(const char* name) const {
        if (!has(name)) return std::nullopt;
        const auto& value = values_[name].as<std::string>();
        if (value.empty()) throw UsageError("--{} is empty; give it a value", name);
        return value;
    }

    std::optional<std::size_t> count(const char* name, std::int64_t least,
                                     std::int64_t most) const {
        if (!has(name)) return std::nullopt;
        const auto number = parse_integer(*text(name));
        if (!number || *number < least || *number > most)
            throw UsageError("--{} is '{}', but must be a whole number from {} to {}", name,
                             printable(*text(name)), least, most);
        return static_cast<std::size_t>(*number);
    }

private:
    po::variables_map values_;
};

void read_folders(const GivenOptions& given, Invocation& invocation) {
    for (const std::string& folder : given.list("plugin-path"))
        invocation.plugin_folders.emplace_back(folder);
    invocation.study.input_folder = given.text("inputs");
    if (invocation.subjects.empty()) return;
    invocation.study.pipeline = invocation.subjects.front();
    invocation.study.output_folder = given.text("out").value_or(
        "results" / std::filesystem::path(invocation.subjects.front()).stem());
    if (given.has("no-cache") && given.has("cache"))
        throw UsageError("--cache and --no-cache contradict each other; give one");
    if (!given.has("no-cache"))
        invocation.study.cache_folder =
            given.text("cache").value_or(invocation.study.output_folder / ".cache");
}

void read_executor(const GivenOptions& given, Invocation& invocation) {
    constexpr std::int64_t most_tasks = 100'000;
    const Names executors{"local", "slurm"};
    const std::string executor = given.text("executor").value_or("local");
    if (!contains(executors, executor))
        throw UsageError("unknown executor '{}'{}", printable(executor),
                         suggestion(executor, executors));
    const bool on_slurm = executor == "slurm";
    for (const char* name : {"partition", "time", "memory", "cpus", "tasks"}) {
        if (given.has(name) && !on_slurm)
            throw UsageError("--{} is for Slurm; add --executor slurm", name);
    }
    if (on_slurm && !invocation.study.cache_folder)
        throw UsageError(
            "Slurm's tasks hand in their results through the cache; leave out --no-cache");
    const auto cpus = given.count("cpus", 1, 1024);
    if (on_slurm)
        invocation.study.slurm = {
            {given.text("partition").value_or(""), given.text("time").value_or(""),
             given.text("memory").value_or(""), cpus ? std::to_string(*cpus) : ""},
            given.count("tasks", 1, most_tasks).value_or(32)};
    invocation.array_task = given.count("task", 0, most_tasks).value_or(0);
}

Invocation parse_command(const Command& command, const Names& words) {
    const GivenOptions given(parse_options(command, words));
    const std::string usage = fmt::format("muxflow {} {} [OPTIONS]", command.name, command.subject);
    Invocation invocation;
    if (given.has("help")) {
        std::ostringstream text;
        text << "Usage: " << usage << "\n" << command.help << "\n\n" << options_of(command.name);
        invocation.reply = text.str();
        return invocation;
    }
    const Names subjects = given.list("subject");
    if (subjects.size() > 1 && !command.subject.ends_with("..."))
        throw UsageError("'{}' is one argument too many; write: {}", printable(subjects[1]), usage);
    if (subjects.empty() && !command.subject.starts_with('['))
        throw UsageError("{} is missing; write: {}", command.subject, usage);

    invocation.command = command.name;
    invocation.subjects = subjects;
    read_folders(given, invocation);
    read_executor(given, invocation);
    invocation.study.threads = given.count("threads", 1, 1024).value_or(usable_cpus());
    invocation.study.overrides = given.list("set");
    invocation.timeout = static_cast<double>(given.count("timeout", 1, 100'000).value_or(10));
    invocation.study.dry_run = given.has("dry-run");
    invocation.json = given.has("json");
    invocation.markdown = given.has("markdown");
    if (invocation.markdown && (invocation.json || !subjects.empty()))
        throw UsageError("--markdown prints the whole catalogue; give it alone");
    return invocation;
}

Invocation parse_words(Names words) {
    if (words.size() > 1 && words[0] == "plugin") {
        words[1] = words[1] == "--help" ? words[1] : "plugin " + words[1];
        words.erase(words.begin());
    }
    if (words.empty())
        throw UsageError("a command is missing; try 'muxflow run PIPELINE' or 'muxflow --help'");
    const std::string& first = words.front();
    if (first == "--help" || first == "-h" || first == "help") return {.reply = overview()};
    if (first == "--version") return {.reply = fmt::format("muxflow {}\n", version)};
    if (const Command* command = find_named(commands, first))
        return parse_command(*command, {words.begin() + 1, words.end()});
    if (first == "plugin")
        throw UsageError("write 'muxflow plugin new NAME' or 'muxflow plugin check LIB'");
    if (first.ends_with(".toml"))
        throw UsageError("a command is missing; did you mean 'muxflow run {}'?", printable(first));
    Names listed;
    for (const Command& command : commands) {
        if (command.listed) listed.emplace_back(command.name);
    }
    throw UsageError("unknown command '{}'{}", printable(first), suggestion(first, listed));
}

}  // namespace

Invocation parse_arguments(int count, char** arguments) {
    Invocation invocation = parse_words({arguments + 1, arguments + count});
    invocation.study.process_arguments = arguments;
    return invocation;
}

}  // namespace muxflow::host
