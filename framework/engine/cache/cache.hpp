// The cache is a folder of step results, one file each, named by key. Entries appear whole and a
// sound one never changes, so any number of runs may share the folder without locks.
#pragma once

#include <filesystem>
#include <optional>

#include "base/hash/digest.hpp"
#include "op/context.hpp"

namespace muxflow::host {

struct CacheEntry {
    StepLog log;
    std::string preview;
    /// The result is left out where it is quicker to compute than to read. The log alone then
    /// spares the step from running when nothing needs its value.
    std::optional<Result> result{};
};

enum class CacheState { missing, damaged, log_only, whole };

class Cache {
public:
    explicit Cache(std::filesystem::path folder) : folder_(std::move(folder)) {}

    const std::filesystem::path& folder() const { return folder_; }

    /// Checks the result's own bytes only if `and_result` is set.
    CacheState state_of(Digest key, bool and_result) const;
    /// Returns nothing if the entry, or a result that is asked for, is missing or damaged.
    std::optional<CacheEntry> read(Digest key, bool and_result) const;
    /// Throws if the folder cannot be written.
    void write(Digest key, const CacheEntry& entry) const;

    /// Makes NFS show what other machines have written since this one last looked.
    void refresh() const;

    /// Estimates the time to read a result from its size.
    static double seconds_to_read(const Result& result);

private:
    std::filesystem::path path_of(Digest key) const;

    std::filesystem::path folder_;
};

}  // namespace muxflow::host
