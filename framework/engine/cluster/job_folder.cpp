#include "engine/cluster/job_folder.hpp"

#include <fstream>
#include <random>

#include "base/process/program.hpp"
#include "plugin/discovery.hpp"

namespace muxflow::host {
namespace {

std::string job_script(const Plan& plan, const Catalogue& catalogue, const Cache& cache,
                       const std::filesystem::path& folder) {
    const auto option = [](std::string_view name, const std::filesystem::path& path) {
        return shell_word(fmt::format("--{}={}", name, std::filesystem::absolute(path).string()));
    };
    Names words{
        "exec " + shell_word(host_location().string()) + " work " + shell_word(folder.string()),
        "--task \"$SLURM_ARRAY_TASK_ID\"", option("cache", cache.folder()),
        option("inputs", plan.input_folder.empty() ? "." : plan.input_folder)};
    for (const std::string& assignment : plan.overrides)
        words.push_back(shell_word("--set=" + assignment));
    for (const PluginInfo& plugin : catalogue.plugins) {
        const std::string word = option("plugin-path", plugin.library.parent_path());
        if (!contains(words, word)) words.push_back(word);
    }
    return fmt::format(
        "#!/bin/sh\nunset MUXFLOW_CRASHES\nexec >{}/\"$SLURM_ARRAY_TASK_ID\".log 2>&1\n{}\n",
        shell_word(folder.string()), join(words, " \\\n    "));
}

}  // namespace

JobFolder JobFolder::create(const Plan& plan, const Catalogue& catalogue, const Cache& cache,
                            const std::vector<Share>& shares) {
    JobFolder folder(std::filesystem::absolute(cache.folder()) / "jobs" /
                     fmt::format("{:08x}", std::random_device{}()));
    folder.write("pipeline.toml", plan.source.text);
    folder.write("job.sh", job_script(plan, catalogue, cache, folder.path()));
    BinaryWriter out;
    for (const Share& share : shares) out.put(share.runs, share.keys);
    folder.write("shares", out.take());
    return folder;
}

std::filesystem::path JobFolder::log(std::size_t task) const {
    return path_ / fmt::format("{}.log", task);
}

Share JobFolder::share(std::size_t task) const {
    const Bytes bytes = Bytes::of_file(path_ / "shares");
    BinaryReader in(bytes.view());
    Share share;
    for (std::size_t k = 0; k <= task; ++k) in.get(share.runs, share.keys);
    return share;
}

void JobFolder::mark_done(std::size_t task) const {
    write(fmt::format("{}.done", task), "");
}

bool JobFolder::is_done(std::size_t task) const {
    return std::filesystem::exists(path_ / fmt::format("{}.done", task));
}

std::string JobFolder::first_error(std::size_t task) const {
    constexpr std::string_view mark = "error: ";
    std::ifstream text(log(task));
    for (std::string line; std::getline(text, line);) {
        if (const std::size_t at = line.find(mark); at != std::string::npos)
            return line.substr(at + mark.size());
    }
    return "";
}

void JobFolder::remove() const {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

void JobFolder::write(const std::string& name, std::string_view text) const {
    OutputFile file(path_, name);
    file.write(text);
    file.commit();
}

}  // namespace muxflow::host
