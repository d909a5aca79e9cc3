// A ParamView is a parameter as a plugin sees it, with labels turned into the network's indices.
#pragma once

#include <deque>
#include <vector>

#include <muxflow/abi.h>

#include "op/context.hpp"

namespace muxflow::host {

class ParamView {
public:
    /// Throws if the value names a node or layer that the step's network lacks.
    ParamView(const ParamSpec& spec, const Context& context);
    ParamView(const ParamView&) = delete;
    ParamView& operator=(const ParamView&) = delete;

    const muxflow_value* raw() const { return &raw_; }

private:
    void view_labels(const ParamSpec& spec, const Context& context);
    void view_table(const Input& input, const Network* network);
    muxflow_column view_column(const Column& column, const Input& input, const Network* network);

    muxflow_value raw_{};
    std::vector<double> reals_;
    std::deque<std::vector<Index>> indices_;
    std::deque<std::vector<const char*>> texts_;
    std::vector<muxflow_column> columns_;
    muxflow_table table_{};
};

}  // namespace muxflow::host
