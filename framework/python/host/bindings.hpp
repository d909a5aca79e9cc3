// Declares the parts of the module muxflow._host. _host.pyi describes them.
#pragma once

#include "op/catalogue.hpp"
#include "op/direct_call.hpp"
#include "python/host/convert.hpp"

namespace muxflow::host::python {

/// Work that outlasts its call keeps the catalogue alive.
struct Host {
    std::shared_ptr<const Catalogue> catalogue;
};

void bind_networks(nb::module_& module);
void bind_calls(nb::class_<Host>& host);
void bind_studies(nb::class_<Host>& host);

/// Returns (network, tables by name, warnings, notes, paths written).
nb::tuple answer_to_python(const CallResult& answer);

}  // namespace muxflow::host::python
