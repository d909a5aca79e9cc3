// These functions write out the declarations of ops for people.
#pragma once

#include <string>

#include "op/catalogue.hpp"

namespace muxflow::host {

/// Returns one line for each op.
std::string catalogue_text(const Catalogue& catalogue);
std::string op_text(const Op& op);
/// Returns the manual's page docs/ops.md.
std::string catalogue_markdown(const Catalogue& catalogue);

}  // namespace muxflow::host
