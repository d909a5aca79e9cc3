// These functions tell whether the name of a column or an attribute is one that often has a role.
// Such a name steers guesses and warnings.
#pragma once

#include <string_view>

namespace muxflow::host {

bool names_time(std::string_view name);
bool names_weight(std::string_view name);
bool names_layer(std::string_view name);

}  // namespace muxflow::host
