// The ops that are part of the host. Each folder lists its own in list.cpp.
#pragma once

#include "op/catalogue.hpp"

/// Declares a function that returns an Op and calls it, so an op takes one line of a list.
#define BUILTIN_OP(function)  \
    [] {                      \
        extern Op function(); \
        return function();    \
    }()

namespace muxflow::host {

std::vector<Op> load_ops();
std::vector<Op> transform_ops();
std::vector<Op> export_ops();
std::vector<Op> report_ops();

Catalogue builtin_catalogue();

}  // namespace muxflow::host
