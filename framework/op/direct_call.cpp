#include "op/direct_call.hpp"

#include "algebra/eigenpairs.hpp"

namespace muxflow::host {

Answer call_op(const Op& op, Arguments arguments) {
    Context context(arguments.seed);
    context.input_folder = context.output_folder = arguments.folder;
    const auto pass = [&](const std::string& param, std::optional<Network> network,
                          SharedTable table) {
        arguments.params.push_back({param, {param}});
        const Stack runs = Stack::of_one(param, table);
        context.inputs.push_back(
            {{param, param, param}, std::move(network), std::move(table), runs, runs});
    };
    if (arguments.network) pass("input", std::move(arguments.network), nullptr);
    for (const auto& [param, table] : arguments.tables) pass(param, std::nullopt, table);

    Faults faults;
    context.params = Params(op.params, arguments.params, {}, faults);
    std::vector<std::filesystem::path> outputs;
    const TableSpec undeclared;
    std::vector<InputSpec> inputs;
    for (const Input& input : context.inputs) {
        inputs.push_back(input.spec);
        if (input.table) inputs.back().table = &undeclared;
    }
    if (faults.empty() && op.check) op.check({context.params, inputs, {}, faults, outputs});
    if (!faults.empty()) {
        Names messages;
        for (const Fault& fault : faults)
            messages.push_back(fmt::format("{}: {}", op.name, fault.message));
        throw UsageError("{}", join(messages, "\n"));
    }
    keep_blas_on_one_thread();
    Result result = op.run(context);
    context.complete_records();
    return {std::move(result), context.log()};
}

}  // namespace muxflow::host
