// Ops that write files.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

Op csv_op();
Op tables_op();
Op json_op();
Op edgelist_export_op();
Op graphml_op();
Op npz_op();
Op snapshot_export_op();
Op figure_op();
Op report_op();

/// Where `csv`, `tables` or `json` writes one of its inputs.
std::filesystem::path file_with_table(const Op& op, const Params& params, const InputSpec& input);

inline ParamSpec output_path_param(std::string help = "Within the output folder.") {
    return {
        .name = "path", .type = ParamType::output_file, .help = std::move(help), .required = true};
}

}  // namespace muxflow::host
