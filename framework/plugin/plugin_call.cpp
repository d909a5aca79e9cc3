#include "plugin/plugin_call.hpp"

#include "op/merging.hpp"
#include "op/text_input.hpp"
#include "plugin/services.hpp"

namespace muxflow::host {
namespace {

Params params_among(const std::vector<ParamSpec>& specs, const Params& all) {
    Diagnostics ignored;
    return {specs, all.fields(), {}, ignored};
}

/// Puts the place in a file in front of an error that the file may have caused.
[[noreturn]] void rethrow_at(const std::string& place, const std::exception_ptr& failure) try {
    std::rethrow_exception(failure);
} catch (const Error& error) {
    if (place.empty() || std::string_view(error.what()).starts_with("the plugin ")) throw;
    throw Error("{}: {}", place, error.what());
}

}  // namespace

PluginCall::PluginCall(const Op& op, const std::vector<ParamSpec>& shared, Context& context)
    : op_(op),
      context_(context),
      shared_(params_among(shared, context.params)),
      files_(op, context, text_setting(shared_, "encoding")),
      network_(allows_negative(shared_), op.kind == StepKind::load) {
    static const NetworkMetadata no_network;
    const Network* input = context.find_network("input");
    for (const ParamSpec& param : op.params) {
        if (find_named(shared, param.name) == nullptr)
            params_.try_emplace(param.name, param, context);
    }
    for (const TableSpec& table : op.tables) {
        if (table.given(context.params))
            tables_.emplace_back(table, input != nullptr ? input->metadata() : no_network);
    }
}

Result PluginCall::run(const muxflow_op& raw) {
    const auto fail = [](const muxflow_call* call, const char* message) {
        behind(call).record_failure(
            std::make_exception_ptr(Error("{}", message != nullptr ? message : "")));
    };
    const Network* input = context_.find_network("input");
    const muxflow_call call{sizeof call, input != nullptr ? lend(*input) : nullptr, find_service,
                            fail, this};
    const muxflow_status status = raw.run(&call, raw.data);
    if (failure_) rethrow_at(files_.place(), failure_);
    if (status != MUXFLOW_OK) throw Error("the plugin failed and gave no reason; tell its author");
    Result result;
    for (ResultDraft& table : tables_) result.tables.push_back(table.finish());
    if (op_.gives_network) result.network = network_.finish(shared_, context_);
    files_.commit();
    return result;
}

NetworkDraft& PluginCall::network() {
    if (!op_.gives_network)
        throw Error("the plugin builds a network in an op whose kind gives none");
    return network_;
}

void PluginCall::require_param(const std::string& name, ParamType type) const {
    const ParamSpec* spec = find_named(op_.params, name);
    if (spec == nullptr || spec->type != type)
        throw Error("the plugin reads '{}' as {}, and does not declare it so", name, name_of(type));
    if (context_.params.find(name) == nullptr)
        throw Error("the parameter '{}' is needed here; set it", name);
}

const muxflow_seeds* PluginCall::seeds(const std::string& name, bool skip_unknown) {
    require_param(name, ParamType::seeds);
    auto& [seeds, raw] =
        seeds_.emplace_back(read_seeds(context_, name, skip_unknown), muxflow_seeds{});
    raw = {sizeof raw, static_cast<std::uint32_t>(seeds.nodes.size()), seeds.nodes.data(),
           seeds.layers.data(), seeds.weights.data()};
    return &raw;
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
    if (network.coupling().arcs && !op_.takes_pair_coupling)
        network = network.with_listed_coupling();
    return networks_.emplace_back(std::move(network)).raw();
}

void PluginCall::record_failure(std::exception_ptr error) {
    const std::scoped_lock lock(failure_mutex_);
    if (!failure_) failure_ = std::move(error);
}

}  // namespace muxflow::host
