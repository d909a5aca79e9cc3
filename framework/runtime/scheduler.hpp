// Runs a plan's steps side by side. A finished step hands each of its values to the steps that
// read it and keeps none, so a value is freed with its last reader.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "runtime/record.hpp"
#include "support/parallel.hpp"

namespace muxflow::host {

struct RunOptions {
    std::filesystem::path output_folder;
    std::size_t threads = 1;
    /// Both are called from any thread.
    std::function<void(const Step&, const std::string&)> on_warning{};
    std::function<void(const StepRecord&)> on_end{};
};

class Scheduler {
public:
    Scheduler(const Plan& plan, RunOptions options);

    /// Returns when every step has ended. A failed step stops only what depends on it.
    void run();

    /// The state so far. Any thread may ask while run() is at work.
    RunRecord record() const;

private:
    using Clock = std::chrono::steady_clock;

    struct Reader {
        std::size_t step;
        std::size_t input;
    };
    struct Job {
        Context context;
        std::vector<Reader> readers;
        std::size_t awaited = 0;  ///< Inputs whose steps have not ended.
        Clock::time_point started;
    };

    void run_step(std::size_t step, TaskGroup& tasks);
    Result execute(std::size_t step, StepRecord& outcome);
    /// Returns the steps that have become ready.
    std::vector<std::size_t> hand_on(std::size_t step, const Result& result);

    RunOptions options_;
    std::vector<Job> jobs_;
    Clock::time_point started_ = Clock::now();
    mutable std::mutex mutex_;  ///< Guards the record, and what jobs know of each other.
    RunRecord record_;
};

}  // namespace muxflow::host
