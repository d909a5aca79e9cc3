// Files that list a network's nodes or layers, one `id label ...` a row.
#pragma once

#include "load/ids.hpp"
#include "load/text/text_file.hpp"

namespace muxflow::host {

/// The label is the column named so; without one, the id stays.
Roster read_roster(const std::filesystem::path& path, Axis axis, Context& context);

/// Makes ids and labels as they were read distinct and complete. `starts` are their rows' offsets.
void finish_roster(Roster& roster, const TextFile& file, const std::vector<std::size_t>& starts,
                   Context& context);

/// The parameter `nodes` or `layers`, which names such a file.
inline ParamSpec roster_param(Axis axis) {
    return {.name = fmt::format("{}s", name_of(axis)),
            .type = ParamType::input_file,
            .help = fmt::format("All {}s in their order, as rows of id and label.", name_of(axis))};
}

}  // namespace muxflow::host
