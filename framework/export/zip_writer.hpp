// A ZIP64 archive without compression, written front to back.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "support/output_file.hpp"

namespace muxflow::host {

class ZipWriter {
public:
    using Put = std::function<void(std::string_view)>;

    explicit ZipWriter(OutputFile& file) : file_(file) {}

    /// `produce` runs twice, since a member's size and checksum come before its bytes.
    void add(const std::string& name, const std::function<void(const Put&)>& produce);
    void finish();

private:
    OutputFile& file_;
    std::string directory_;
    std::uint64_t members_ = 0;
    std::uint64_t offset_ = 0;
};

}  // namespace muxflow::host
