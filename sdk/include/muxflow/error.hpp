// Errors travel as exceptions inside a plugin, and as status codes across the boundary.
#pragma once

#include <exception>
#include <mutex>
#include <stdexcept>

#include <muxflow/abi.h>

namespace muxflow {

/// Throw this to fail the step. Say what is wrong and what the user can do.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace detail {

/// The host already knows why the step ends. This is not a std::exception, so that a plugin's own
/// handlers do not swallow a Ctrl-C.
struct HostFailure {};

inline void check(muxflow_status status) {
    if (status != MUXFLOW_OK) throw HostFailure{};
}

template <class T>
T* check(T* pointer) {
    if (pointer == nullptr) throw HostFailure{};
    return pointer;
}

/// A Callback carries an exception from a callback over the host's frames, back to the caller.
template <class Function>
class Callback {
public:
    explicit Callback(Function& function) : function_(function) {}

    /// `position` orders concurrent failures, so that the same one is reported on every run.
    template <class... Args>
    static muxflow_status invoke(void* data, std::uint64_t position, Args... args) noexcept {
        auto& self = *static_cast<Callback*>(data);
        try {
            self.function_(args...);
            return MUXFLOW_OK;
        } catch (...) {
            const std::scoped_lock lock(self.mutex_);
            if (!self.error_ || position < self.position_) {
                self.error_ = std::current_exception();
                self.position_ = position;
            }
            return MUXFLOW_FAILED;
        }
    }

    void finish(muxflow_status status) const {
        if (error_) std::rethrow_exception(error_);
        check(status);
    }

private:
    Function& function_;
    std::mutex mutex_;
    std::exception_ptr error_;
    std::uint64_t position_ = 0;
};

}  // namespace detail
}  // namespace muxflow
