// Declares the parameter `path` of the exports that write one file.
#pragma once

#include "op/op.hpp"

namespace muxflow::host {

inline std::filesystem::path only_output_file(const Params& params, const InputSpec& /*input*/) {
    return params.text("path");
}

inline ParamSpec output_path_param(std::string help = "Within the output folder.") {
    return {
        .name = "path", .type = ParamType::output_file, .help = std::move(help), .required = true};
}

}  // namespace muxflow::host
