// These functions read files that list a network's nodes or layers, one `id label ...` a row.
#pragma once

#include "io/text/text_file.hpp"
#include "op/text_input.hpp"
#include "ops/load/ids.hpp"

namespace muxflow::host {

/// The label is the column named so; without one, the id stays.
LabelList read_label_list(const std::filesystem::path& path, Axis axis, Context& context);

/// Makes ids and labels as they were read distinct and complete. `starts` are their rows' offsets.
void finish_label_list(LabelList& label_list, const TextFile& file,
                       const std::vector<std::size_t>& starts, Context& context);

/// Declares the parameter `nodes` or `layers`, which names such a file.
inline ParamSpec label_list_param(Axis axis) {
    return {.name = fmt::format("{}s", name_of(axis)),
            .type = ParamType::input_file,
            .help = fmt::format("All {}s in their order, as rows of id and label.", name_of(axis))};
}

/// Tells whether a table that starts at this row has rows of id, attribute and value.
bool lists_attributes(const RowReader& first);

/// Adds its id to each label that several share, with a warning, since results are keyed by label.
void tell_labels_apart(LabelList& label_list, Context& context);

/// Tells whether each line is one name, and some have spaces.
bool is_list_of_names(const TextFile& file);

/// Reads such a file, or else any list of nodes.
LabelList read_node_names(const std::filesystem::path& path, Context& context);

}  // namespace muxflow::host
