#include "io/paths.hpp"

#include <cstring>
#include <glob.h>

namespace muxflow::host {

Names expand_pattern(const std::filesystem::path& folder, const std::string& pattern) {
    if (std::error_code ignored; pattern.find_first_of("*?[") == std::string::npos ||
                                 std::filesystem::exists(folder / pattern, ignored))
        return {pattern};
    const std::string prefix =
        folder.empty() || pattern.starts_with('/') ? "" : (folder / "").string();
    std::string escaped;
    for (const char c : prefix) escaped += c == '/' ? "/" : std::string{'\\', c};
    glob_t found{};
    Names paths;
    if (glob((escaped + pattern).c_str(), GLOB_NOSORT | GLOB_MARK, nullptr, &found) == 0) {
        for (const std::string_view path : std::span(found.gl_pathv, found.gl_pathc)) {
            if (!path.ends_with('/')) paths.emplace_back(path.substr(prefix.size()));
        }
    }
    globfree(&found);
    std::ranges::sort(paths, [](const std::string& a, const std::string& b) {
        return strverscmp(a.c_str(), b.c_str()) < 0;
    });
    return paths;
}

std::string lowercase_extension(const std::filesystem::path& path) {
    return lowercase(path.extension().string());
}

std::filesystem::path without_compression(const std::filesystem::path& path) {
    const std::string extension = lowercase_extension(path);
    return extension == ".gz" || extension == ".zst"
               ? std::filesystem::path(path).replace_extension()
               : path;
}

}  // namespace muxflow::host
