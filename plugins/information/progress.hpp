// Progress adds up the work of tasks that run side by side, and reports it from 0 to 1.
#pragma once

#include <algorithm>
#include <mutex>

#include <muxflow/call.hpp>

namespace muxflow::information {

class Progress {
public:
    /// A Share is one task's part of the work. One thread uses it at a time.
    class Share {
    public:
        Share(Progress& whole, double work) : whole_(&whole), work_(work) {}

        /// Says that this fraction of the task is done.
        void reach(double fraction) {
            if (fraction <= reached_) return;
            whole_->add((fraction - reached_) * work_);
            reached_ = fraction;
        }
        /// Returns the share of a subtask, which then reports in this one's place.
        Share part(double fraction) const { return {*whole_, work_ * fraction}; }

    private:
        Progress* whole_;
        double work_;
        double reached_ = 0;
    };

    Progress(const Call& call, double work) : call_(call), work_(work) { call.progress(0); }

    Share share(double work) { return {*this, work}; }

private:
    void add(double work) {
        const std::scoped_lock lock(mutex_);
        done_ += work;
        call_.progress(done_ < work_ ? done_ / work_ : 1);
    }

    const Call& call_;
    double work_;
    double done_ = 0;
    std::mutex mutex_;
};

}  // namespace muxflow::information
