// No exception may cross the ABI, so every function of a service runs inside one of these guards.
#pragma once

#include "plugin/plugin_call.hpp"

namespace muxflow::host {

/// A callback failed. The plugin knows why, so the host records nothing.
struct CallbackFailed {};

inline void expect_ok(muxflow_status status) {
    if (status != MUXFLOW_OK) throw CallbackFailed{};
}

/// Runs work(call) and keeps its exception from reaching the plugin.
template <class Work>
muxflow_status guarded(const muxflow_call* raw, Work work) noexcept {
    PluginCall& call = PluginCall::behind(raw);
    try {
        work(call);
        return MUXFLOW_OK;
    } catch (const CallbackFailed&) {
        return MUXFLOW_FAILED;
    } catch (...) {
        call.record_failure(std::current_exception());
        return MUXFLOW_FAILED;
    }
}

/// Guards work that gives a pointer, and returns null on failure.
template <class Work>
auto guarded_pointer(const muxflow_call* raw, Work work) noexcept {
    decltype(work(PluginCall::behind(raw))) result = nullptr;
    guarded(raw, [&](PluginCall& call) { result = work(call); });
    return result;
}

inline const char* label_for_plugin(const Labels& labels, std::uint32_t index) {
    if (index >= labels->size())
        throw Error("the plugin asked for label {} of {}", index, labels->size());
    return (*labels)[index].c_str();
}

}  // namespace muxflow::host
