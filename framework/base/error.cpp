#include "base/error.hpp"

#include <cerrno>
#include <new>
#include <system_error>

namespace muxflow::host {

std::string current_error_message() {
    try {
        throw;
    } catch (const std::bad_alloc&) {
        return "out of memory; use a smaller network or a larger machine";
    } catch (const std::exception& error) {
        return error.what();
    } catch (...) {
        return "an unknown error";
    }
}

std::string system_error_text() {
    return std::generic_category().message(errno);
}

}  // namespace muxflow::host
