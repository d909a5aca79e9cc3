// A temporary folder is made in TMPDIR, and removed with its object.
#pragma once

#include <cstdlib>
#include <filesystem>
#include <string>

#include "base/error.hpp"

namespace muxflow::host {

class TemporaryFolder {
public:
    TemporaryFolder() {
        std::string name = std::filesystem::temp_directory_path() / "muxflow-XXXXXX";
        if (mkdtemp(name.data()) == nullptr)
            throw Error("cannot make the folder {}: {}; set TMPDIR to a folder with room", name,
                        system_error_text());
        path_ = name;
    }
    ~TemporaryFolder() { remove(); }
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }

    void remove() const {
        std::error_code ignored;
        std::filesystem::remove_all(path_, ignored);
    }

private:
    std::filesystem::path path_;
};

}  // namespace muxflow::host
