// All that a running step gets from outside, and the record of what it says, reads and writes.
#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "op/op.hpp"
#include "support/bytes.hpp"
#include "support/interrupt.hpp"
#include "support/output_file.hpp"
#include "table/matching.hpp"

namespace muxflow::host {

/// The value behind an InputSpec. Both are missing if its step did not finish.
struct Input {
    InputSpec spec;
    std::optional<Network> network{};
    SharedTable table{};
};

struct StepLog {
    Names warnings;
    Names notes;  ///< Worth knowing, and no cause for doubt.
    std::vector<FileRecord> read;
    std::vector<FileRecord> written;
};

struct InputFile {
    std::string name;  ///< For messages.
    Bytes bytes;
};

/// Its functions may be called from any thread.
class Context {
public:
    Params params;
    std::vector<Input> inputs;
    std::uint64_t seed = 0;
    std::filesystem::path input_folder;
    std::filesystem::path output_folder;
    std::function<void(const std::string&)> on_warning;
    /// The share that is done; negative while the op has not said.
    std::atomic<double> progress = -1;

    /// The value of the parameter `input`.
    const Network& network() const;
    /// Null if the parameter names no table.
    const Input* table(std::string_view param) const;

    /// The distinct nodes or layers that a parameter lists, or that its table holds, in that order.
    std::vector<Index> selection(std::string_view param, Axis axis) const;

    void warn(const std::string& message);
    void note(const std::string& message);

    InputFile open(const std::filesystem::path& path) const;
    /// Hashes a file for the record. A loader does so once it knows that the file is worth the
    /// time.
    void record(const std::filesystem::path& path, const InputFile& file);
    void write(const std::filesystem::path& path, const std::function<void(OutputFile&)>& fill);

    StepLog log() const;

private:
    mutable std::mutex mutex_;
    StepLog log_;
};

}  // namespace muxflow::host
