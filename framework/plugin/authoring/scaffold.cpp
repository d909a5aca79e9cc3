#include "plugin/authoring/scaffold.hpp"

#include "base/process/program.hpp"
#include "io/bytes.hpp"
#include "io/output_file.hpp"
#include "plugin/declarations.hpp"
#include "plugin/discovery.hpp"

namespace muxflow::host {

std::string write_plugin_project(const std::filesystem::path& folder, const Catalogue& catalogue) {
    namespace fs = std::filesystem;
    const std::string name = (folder / "").parent_path().filename().string();
    if (!is_declarable_name(name))
        throw UsageError("'{}' cannot name a plugin; begin with a letter, and use a-z, 0-9 and _",
                         printable(name));
    // These name CMake's own targets.
    if (find_named(catalogue.plugins, name) != nullptr ||
        contains(Names{"all", "clean", "help", "install", "test"}, name))
        throw UsageError("the name '{}' is taken; choose another", name);
    if (fs::exists(folder) && !(fs::is_directory(folder) && fs::is_empty(folder)))
        throw UsageError("{} exists already; choose another name, or move it away",
                         folder.string());

    const fs::path prefix = host_location().parent_path().parent_path();
    const fs::path source = prefix / "share" / "muxflow" / "template";
    if (!fs::is_directory(source))
        throw Error("{} is missing; install muxflow again", source.string());
    for (const fs::directory_entry& entry : fs::directory_iterator(source)) {
        const std::string text(Bytes::of_file(entry.path()).view());
        OutputFile file(folder, with_each_replaced(entry.path().filename(), "myplugin", name));
        file.write(with_each_replaced(with_each_replaced(text, "myplugin", name), "MUXFLOW_PREFIX",
                                      prefix.string()));
        file.commit();
    }
    return fmt::format(
        "Wrote the plugin '{}'. To build, test and use it:\n\n  cd {}\n"
        "  cmake -S . -B build && cmake --build build\n  ctest --test-dir build "
        "--output-on-failure\n"
        "  muxflow run study.toml --plugin-path build\n",
        name, folder == name ? name : shell_word(folder.string()));
}

}  // namespace muxflow::host
