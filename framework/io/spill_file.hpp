// A spill file is disk space for data that would make memory grow with the length of a sweep.
#pragma once

#include <cstdint>
#include <filesystem>
#include <mutex>
#include <string>
#include <string_view>

#include "base/process/descriptor.hpp"

namespace muxflow::host {

/// The file is made when first needed, has no name, and goes with this object or the process. Any
/// thread may use it.
class SpillFile {
public:
    struct Extent {
        std::uint64_t offset = 0;
        std::uint64_t size = 0;
    };

    explicit SpillFile(std::filesystem::path folder) : folder_(std::move(folder)) {}

    Extent append(std::string_view bytes);
    std::string read(Extent extent) const;

private:
    std::filesystem::path folder_;
    std::mutex mutex_;
    Descriptor file_;
    std::uint64_t size_ = 0;
};

}  // namespace muxflow::host
