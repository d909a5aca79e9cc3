// The host offers these function tables to plugins; abi.h says what each function does.
#pragma once

#include <string_view>

namespace muxflow::host {

/// Returns null if this host has no service of that name.
const void* find_service(const char* name);

/// Returns one of the services of extensions.h, or null.
const void* find_extension_service(std::string_view name);

}  // namespace muxflow::host
