// A Descriptor is an open file that closes itself.
#pragma once

#include <array>
#include <cerrno>
#include <fcntl.h>
#include <string_view>
#include <system_error>
#include <unistd.h>
#include <utility>

namespace muxflow::host {

inline void check_system_call(bool succeeded) {
    if (!succeeded) throw std::system_error(errno, std::generic_category());
}

class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor() {
        if (valid()) close(number_);
    }

    bool valid() const { return number_ >= 0; }
    int get() const { return number_; }

    /// Throws std::system_error.
    void write_all(std::string_view bytes) const {
        while (!bytes.empty()) {
            const ssize_t written = write(number_, bytes.data(), bytes.size());
            check_system_call(written >= 0 || errno == EINTR);
            if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
        }
    }

private:
    int number_;
};

/// Returns the pipe's reading end and its writing end.
inline std::pair<Descriptor, Descriptor> open_pipe() {
    std::array<int, 2> ends{};
    check_system_call(pipe2(ends.data(), O_CLOEXEC) == 0);
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

}  // namespace muxflow::host
