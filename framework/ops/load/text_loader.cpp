#include "ops/load/text_loader.hpp"

#include "op/merging.hpp"
#include "op/text_input.hpp"

namespace muxflow::host {

ParamSpec directed_param() {
    return {.name = "directed",
            .type = ParamType::boolean,
            .help =
                "Whether edges are directed. It has no default, since a wrong guess changes every "
                "result.",
            .required = true};
}

ParamSpec path_param(std::string help) {
    return {
        .name = "path", .type = ParamType::input_file, .help = std::move(help), .required = true};
}

Op text_loader(std::string name, std::string help, std::vector<ParamSpec> params,
               std::function<Result(Context&)> run, const char* duplicates) {
    params.push_back(duplicates_param());
    params.back().default_value = {duplicates};
    params.push_back(choice_param("ids",
                                  "index takes ids as positions, and fills the gaps between them "
                                  "with isolated nodes and empty layers.",
                                  {"labels", "index"}));
    params.push_back(decimal_param());
    params.push_back(encoding_param());
    return {.name = std::move(name),
            .kind = StepKind::load,
            .help = std::move(help),
            .params = std::move(params),
            .gives_network = true,
            .reads_only_text = true,
            .check = check_encoding,
            .run = std::move(run)};
}

}  // namespace muxflow::host
