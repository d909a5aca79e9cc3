// The function tables that the host offers to plugins; abi.h says what each function does.
#pragma once

namespace muxflow::host {

/// Null if this host has no service of that name.
const void* find_service(const char* name);

}  // namespace muxflow::host
