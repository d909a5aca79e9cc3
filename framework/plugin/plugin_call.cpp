#include "plugin/plugin_call.hpp"

#include "plugin/services.hpp"

namespace muxflow::host {

PluginCall::PluginCall(const Op& op, Context& context) : op_(op), context_(context) {
    for (const ParamSpec& param : op.params) {
        if (param.type != ParamType::network) params_.try_emplace(param.name, param, context);
    }
    for (const TableSpec& table : op.tables) {
        if (table.given(context.params)) tables_.emplace_back(table, context.network().frame());
    }
}

Result PluginCall::run(const muxflow_op& raw) {
    const auto fail = [](const muxflow_call* call, const char* message) {
        behind(call).record_failure(
            std::make_exception_ptr(Error("{}", message != nullptr ? message : "")));
    };
    const muxflow_call call{sizeof call, lend(context_.network()), find_service, fail, this};
    const muxflow_status status = raw.run(&call, raw.data);
    if (failure_) std::rethrow_exception(failure_);
    if (status != MUXFLOW_OK) throw Error("the plugin failed and gave no reason; tell its author");

    Result result;
    for (ResultDraft& table : tables_) result.tables.push_back(table.finish());
    return result;
}

const muxflow_value* PluginCall::param(const std::string& name) const {
    const auto found = params_.find(name);
    if (found == params_.end())
        throw Error("the plugin read a parameter '{}' that it does not declare", name);
    return found->second.raw();
}

ResultDraft& PluginCall::table(std::string_view name) {
    for (ResultDraft& table : tables_) {
        if (table.name() == name) return table;
    }
    throw Error("the plugin wrote a table '{}' that it does not declare for these parameters",
                name);
}

const muxflow_network* PluginCall::lend(Network network) {
    return networks_.emplace_back(std::move(network)).raw();
}

void PluginCall::record_failure(std::exception_ptr error) {
    const std::scoped_lock lock(failure_mutex_);
    if (!failure_) failure_ = std::move(error);
}

}  // namespace muxflow::host
