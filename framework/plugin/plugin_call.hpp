// A PluginCall is the host's side of one run of a plugin's op. It owns all that the plugin is
// handed.
#pragma once

#include <deque>
#include <exception>
#include <map>
#include <mutex>
#include <string>

#include <muxflow/abi.h>

#include "op/context.hpp"
#include "op/seeds.hpp"
#include "plugin/network_draft.hpp"
#include "plugin/network_view.hpp"
#include "plugin/param_view.hpp"
#include "plugin/plugin_files.hpp"
#include "plugin/result_draft.hpp"

namespace muxflow::host {

class PluginCall {
public:
    /// `shared` are the parameters that the host has added to the op's own.
    PluginCall(const Op& op, const std::vector<ParamSpec>& shared, Context& context);

    Result run(const muxflow_op& raw);

    static PluginCall& behind(const muxflow_call* raw) {
        return *static_cast<PluginCall*>(raw->host);
    }

    const Op& op() const { return op_; }
    Context& context() const { return context_; }
    const muxflow_value* param(const std::string& name) const;
    ResultDraft& table(std::string_view name);
    NetworkDraft& network();
    PluginFiles& files() { return files_; }
    /// Throws unless the parameter has this type and a value.
    void require_param(const std::string& name, ParamType type) const;
    const muxflow_seeds* seeds(const std::string& name, bool skip_unknown);
    /// Returns a view that lives as long as the call.
    const muxflow_network* lend(Network network);
    /// The first failure is the one that run() throws.
    void record_failure(std::exception_ptr error);

private:
    const Op& op_;
    Context& context_;
    Params shared_;
    PluginFiles files_;
    NetworkDraft network_;
    std::deque<std::pair<Seeds, muxflow_seeds>> seeds_;
    std::map<std::string, ParamView> params_;
    std::deque<ResultDraft> tables_;
    std::deque<NetworkView> networks_;
    std::mutex failure_mutex_;
    std::exception_ptr failure_;
};

}  // namespace muxflow::host
