// The declarations of ops, written out for people.
#pragma once

#include <string>

#include "op/catalogue.hpp"

namespace muxflow::host {

/// One line for each op.
std::string catalogue_text(const Catalogue& catalogue);
std::string op_text(const Op& op);
/// The manual's page docs/ops.md.
std::string catalogue_markdown(const Catalogue& catalogue);

}  // namespace muxflow::host
