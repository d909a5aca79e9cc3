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
    const bool asks_direction = find_named(params, "directed") != nullptr;
    if (asks_direction) params.push_back(directed_layers_param());
    std::ranges::move(merging_params(duplicates), std::back_inserter(params));
    params.push_back(missing_param());
    params.push_back(date_order_param());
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
            .check = check_text_loader,
            .run = std::move(run)};
}

ParamSpec directed_layers_param() {
    return {.name = "directed_layers",
            .type = ParamType::texts,
            .help = "With directed = false, the layers that are directed all the same."};
}

ParamSpec missing_param() {
    return {.name = "missing",
            .type = ParamType::texts,
            .help =
                "Texts such as \"NA\" or \"\" that mark a missing value. An edge that has one is "
                "skipped and counted."};
}

ParamSpec date_order_param() {
    return choice_param("date_order",
                        "How to read a date like 01/02/2024. Layers named by dates go in order of "
                        "time, but not with ignore.",
                        {"auto", "day_first", "month_first", "ignore"});
}

Names missing_marks(const Params& params) {
    return params.find("missing") != nullptr ? texts_of(*params.find("missing")) : Names{};
}

void apply_directed_layers(const Params& params, NetworkMetadata& metadata) {
    if (const Value* named = params.find("directed_layers")) {
        for (const Index layer :
             match_labels(texts_of(*named), metadata, Axis::layers, "'directed_layers'"))
            metadata.layer_directed[layer] = 1;
    }
}

void check_text_loader(const StepCheck& check) {
    check_encoding(check);
    const auto* directed = check.params.find<bool>("directed");
    if (check.params.find("directed_layers") != nullptr && (directed == nullptr || *directed))
        check.error(
            "directed_layers",
            "'directed_layers' names exceptions; set directed = false for the other layers");
}

Guess guess_date_order(const DateOrderEvidence& dates) {
    return {"date_order",
            {"day_first"},
            fmt::format("Check this: the file does not tell whether '{}' has the day or the month "
                        "first.\nThe other choice is \"month_first\".",
                        dates.ambiguous_example())};
}

}  // namespace muxflow::host
