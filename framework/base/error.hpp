// The messages of the host's exceptions are for users: they give the place, what is wrong, and the
// cure.
#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include <fmt/core.h>

namespace muxflow::host {

/// A step cannot do its work.
class Error : public std::runtime_error {
public:
    template <class... Args>
    explicit Error(fmt::format_string<Args...> format, Args&&... args)
        : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)) {}
};

/// The pipeline or the call is wrong, and nothing has run.
class UsageError : public Error {
public:
    using Error::Error;
};

/// The user asked to stop.
class Interrupted : public std::runtime_error {
public:
    Interrupted() : std::runtime_error("interrupted") {}
};

/// Returns the message for the exception being handled. Call it inside a catch block.
std::string current_error_message();

/// Returns the system's words for the last failed call on this thread.
std::string system_error_text();

}  // namespace muxflow::host
