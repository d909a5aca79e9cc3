// Decides, from the exports backwards, which tasks must run and which the cache answers.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "engine/cache/cache.hpp"
#include "engine/cache/keys.hpp"

namespace muxflow::host {

enum class Action : std::uint8_t {
    leave,     ///< The task belongs to another process.
    read_log,  ///< Nothing needs its value, so only its log is read.
    fetch,
    run,
    refuse,  ///< The task would have to run, and may not.
};

/// A Reason says why the cache does not answer a task.
enum class Reason : std::uint8_t { none, no_cache, no_key, missing, damaged, log_only };

struct ExecutionOptions {
    std::optional<Cache> cache{};
    /// If there are goals, the work is a part of a study: only these tasks and what they need.
    /// Their tables must end up in the cache, however cheap they are.
    std::vector<bool> goals{};
    /// Returns why a task may not run here, or an empty string if it may.
    std::function<std::string(TaskId, Reason)> refusal{};
    /// The caller needs the values of these steps, whether or not another step reads them.
    std::vector<std::size_t> wanted_steps{};
};

class ExecutionPlan {
public:
    /// Reads the input files and the cache, and changes nothing.
    ExecutionPlan(const Plan& plan, ExecutionOptions options);

    const Plan& plan() const { return plan_; }
    Action action(TaskId task) const { return decisions_[task].action; }
    Reason reason(TaskId task) const { return decisions_[task].reason; }
    std::string refusal(TaskId task) const { return options_.refusal(task, reason(task)); }

    /// Returns null without a cache.
    const Cache* cache() const { return options_.cache ? &*options_.cache : nullptr; }
    const TaskKeys& keys() const { return keys_.value(); }
    bool is_part() const { return !options_.goals.empty(); }

private:
    struct Decision {
        Action action = Action::leave;
        Reason reason = Reason::none;
    };

    std::vector<bool> tasks_in_reach() const;
    bool value_is_needed(TaskId task) const;
    Reason consult_cache(TaskId task, bool needed) const;
    Decision decide(TaskId task) const;

    const Plan& plan_;
    ExecutionOptions options_;
    std::optional<TaskKeys> keys_;
    std::vector<Decision> decisions_;
};

}  // namespace muxflow::host
