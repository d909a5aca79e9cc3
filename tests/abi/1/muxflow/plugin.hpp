// The header that a C++ plugin includes. One source file ends with
//
//     MUXFLOW_PLUGIN("name", "1.0", "One line of help.", first_op(), second_op())
//
// where each argument after the help is a muxflow::Op.
#pragma once

#include <new>
#include <utility>
#include <vector>

#include <muxflow/abi.h>
#include <muxflow/call.hpp>
#include <muxflow/declare.hpp>
#include <muxflow/error.hpp>
#include <muxflow/network.hpp>
#include <muxflow/table.hpp>

namespace muxflow::detail {

/// Owns a plugin's declarations and their C form.
class Plugin {
public:
    Plugin(const char* name, const char* version, const char* help, std::vector<Op> ops)
        : ops_(std::move(ops)), params_(ops_.size()), tables_(ops_.size()) {
        for (std::size_t i = 0; i < ops_.size(); ++i) {
            const Op& op = ops_[i];
            for (const Param& param : op.params) params_[i].push_back(param.raw());
            for (const Table& table : op.tables) tables_[i].push_back(table.raw());
            raw_ops_.push_back({sizeof(muxflow_op),
                                op.random ? std::uint32_t{MUXFLOW_OP_RANDOM} : 0, count(op.params),
                                count(op.tables), op.name, op.help, params_[i].data(),
                                tables_[i].data(), run, &op});
        }
        raw_ = {sizeof(muxflow_plugin),
                MUXFLOW_ABI_MAJOR,
                count(ops_),
                count(Call::services),
                name,
                version,
                help,
                raw_ops_.data(),
                Call::services.data()};
    }
    Plugin(const Plugin&) = delete;
    Plugin& operator=(const Plugin&) = delete;

    const muxflow_plugin* raw() const { return &raw_; }

private:
    template <class Container>
    static std::uint32_t count(const Container& items) {
        return static_cast<std::uint32_t>(items.size());
    }

    static muxflow_status run(const muxflow_call* call, const void* op) noexcept {
        try {
            static_cast<const Op*>(op)->run(Call(*call));
            return MUXFLOW_OK;
        } catch (const HostFailure&) {
            return MUXFLOW_FAILED;
        } catch (const std::bad_alloc&) {
            call->fail(call, "out of memory; use a smaller network or a larger machine");
        } catch (const std::exception& error) {
            call->fail(call, error.what());
        } catch (...) {
            call->fail(call, "the plugin threw something that is not a std::exception");
        }
        return MUXFLOW_FAILED;
    }

    std::vector<Op> ops_;
    std::vector<std::vector<muxflow_param_spec>> params_;
    std::vector<std::vector<muxflow_table_spec>> tables_;
    std::vector<muxflow_op> raw_ops_;
    muxflow_plugin raw_{};
};

}  // namespace muxflow::detail

#define MUXFLOW_PLUGIN(name, version, help, ...)                                               \
    extern "C" MUXFLOW_EXPORT const muxflow_plugin* muxflow_plugin_entry() {                   \
        try {                                                                                  \
            static const ::muxflow::detail::Plugin plugin(name, version, help, {__VA_ARGS__}); \
            return plugin.raw();                                                               \
        } catch (...) {                                                                        \
            return nullptr;                                                                    \
        }                                                                                      \
    }
