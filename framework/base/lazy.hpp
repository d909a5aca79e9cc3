// A Lazy holds a value that the first thread to ask for it computes, and all others share.
#pragma once

#include <mutex>
#include <optional>

namespace muxflow::host {

template <class T>
class Lazy {
public:
    /// If `make` throws, the next caller tries again.
    template <class Make>
    const T& get(Make make) const {
        const std::scoped_lock lock(mutex_);
        if (!value_) value_.emplace(make());
        return *value_;
    }

private:
    mutable std::mutex mutex_;
    mutable std::optional<T> value_;
};

}  // namespace muxflow::host
