// Ops that bring networks and tables into a pipeline.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

Op edgelist_op();
Op layers_op();
Op comune_op();
Op muxviz_op();
Op mpx_op();
Op infomap_op();
Op sif_op();
Op snapshot_op();
Op generate_op();
Op table_op();

/// Where a file that a muxViz config names lies, if anywhere. Both paths start at `folder`.
std::optional<std::filesystem::path> find_muxviz_file(const std::filesystem::path& folder,
                                                      const std::filesystem::path& config,
                                                      std::string named);

}  // namespace muxflow::host
