// A task's cache key covers the code, the op, its parameters, the content of its files, and the
// keys of its inputs. Names of steps, file times and the number of threads play no part.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "base/binary.hpp"
#include "engine/pipeline/plan.hpp"
#include "op/context.hpp"

namespace muxflow::host {

/// Returns the digest of a plugin's library, or of the host if `library` is empty.
Digest code_digest(const std::filesystem::path& library = {});

class TaskKeys {
public:
    /// `wanted` must include the inputs of each task that it includes.
    TaskKeys(const Plan& plan, const std::vector<bool>& wanted);

    /// Returns false for exports, and for all that comes from a pipe, which cannot be read twice.
    bool has(TaskId task) const { return unseeded_[task] != Digest{}; }
    /// Returns the key for a result that took no random numbers. Many random ops take them only on
    /// large input.
    Digest unseeded(TaskId task) const { return unseeded_[task]; }
    Digest seeded(TaskId task) const;

    /// Returns nothing unless `path` is a regular file that a task reads.
    std::optional<Digest> of_file(const std::string& path) const;
    /// Tells whether the files that a step did read are those that went into the keys.
    bool cover(const StepLog& log) const;

private:
    Digest make_key(TaskId task);
    bool put_files(const Step& step, BinaryWriter& out);
    bool put_inputs(TaskId task, const Step& step, BinaryWriter& out) const;

    const Plan& plan_;
    std::vector<Digest> unseeded_;
    std::map<std::string, std::optional<Digest>> files_;
};

}  // namespace muxflow::host
