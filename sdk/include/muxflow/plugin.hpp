// A C++ plugin includes this header. One source file ends with
//
//     MUXFLOW_PLUGIN("name", "1.0", "One line of help.", first_op(), second_op())
//
// where each argument after the help is a muxflow::Op. For a function in another source file, write
// MUXFLOW_OP(first_op).
#pragma once

#include <new>
#include <string_view>
#include <utility>
#include <vector>

#include <muxflow/abi.h>
#include <muxflow/call.hpp>
#include <muxflow/declare.hpp>
#include <muxflow/error.hpp>
#include <muxflow/extensions.h>
#include <muxflow/network.hpp>
#include <muxflow/table.hpp>

namespace muxflow::detail {

/// This class owns a plugin's declarations and their C form.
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
            kinds_.push_back(kind_of(op));
            if (op.kind != Op::Kind::metric && services_.size() == Call::services.size())
                services_.push_back(MUXFLOW_KINDS_EXTENSION);
        }
        kinds_extension_ = {sizeof kinds_extension_, count(kinds_), kinds_.data()};
        raw_ = {sizeof(muxflow_plugin),
                MUXFLOW_ABI_MAJOR,
                count(ops_),
                count(services_),
                name,
                version,
                help,
                raw_ops_.data(),
                services_.data()};
    }
    Plugin(const Plugin&) = delete;
    Plugin& operator=(const Plugin&) = delete;

    const muxflow_plugin* raw() const { return &raw_; }
    const void* extension(std::string_view name) const {
        return name == MUXFLOW_KINDS_EXTENSION ? &kinds_extension_ : nullptr;
    }

private:
    static muxflow_op_kind kind_of(const Op& op) {
        const auto as = [&](std::uint32_t kind, std::uint32_t flags) {
            if (op.takes_pair_coupling) flags |= MUXFLOW_STEP_TAKES_PAIR_COUPLING;
            return muxflow_op_kind{sizeof(muxflow_op_kind), kind,      flags,      count(op.sample),
                                   op.sample.data(),        op.suffix, op.shortcut};
        };
        constexpr std::uint32_t from_table = MUXFLOW_STEP_TAKES_TABLE;
        constexpr std::uint32_t to_network = MUXFLOW_STEP_GIVES_NETWORK;
        switch (op.kind) {
            case Op::Kind::load_network: return as(MUXFLOW_KIND_LOAD, to_network);
            case Op::Kind::load_table: return as(MUXFLOW_KIND_LOAD, 0);
            case Op::Kind::network_to_network: return as(MUXFLOW_KIND_TRANSFORM, to_network);
            case Op::Kind::network_to_table: return as(MUXFLOW_KIND_TRANSFORM, 0);
            case Op::Kind::table_to_network:
                return as(MUXFLOW_KIND_TRANSFORM, from_table | to_network);
            case Op::Kind::table_to_table: return as(MUXFLOW_KIND_TRANSFORM, from_table);
            case Op::Kind::export_network: return as(MUXFLOW_KIND_EXPORT, 0);
            case Op::Kind::export_table: return as(MUXFLOW_KIND_EXPORT, from_table);
            default: return as(MUXFLOW_KIND_METRIC, 0);
        }
    }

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
    std::vector<muxflow_op_kind> kinds_;
    std::vector<const char*> services_{Call::services.begin(), Call::services.end()};
    muxflow_kinds_extension kinds_extension_{};
    muxflow_plugin raw_{};
};

}  // namespace muxflow::detail

/// Declares a function of this namespace that returns an Op, and calls it. An op then needs no
/// header.
#define MUXFLOW_OP(function)             \
    [] {                                 \
        extern ::muxflow::Op function(); \
        return function();               \
    }()

#define MUXFLOW_PLUGIN(name, version, help, ...)                                                  \
    static const ::muxflow::detail::Plugin* muxflow_declared_plugin() {                           \
        try {                                                                                     \
            static const ::muxflow::detail::Plugin plugin(name, version, help, {__VA_ARGS__});    \
            return &plugin;                                                                       \
        } catch (...) {                                                                           \
            return nullptr;                                                                       \
        }                                                                                         \
    }                                                                                             \
    extern "C" MUXFLOW_EXPORT const muxflow_plugin* muxflow_plugin_entry() {                      \
        return muxflow_declared_plugin() != nullptr ? muxflow_declared_plugin()->raw() : nullptr; \
    }                                                                                             \
    extern "C" MUXFLOW_EXPORT const void* muxflow_plugin_extension(const char* extension) {       \
        return muxflow_declared_plugin()->extension(extension);                                   \
    }
