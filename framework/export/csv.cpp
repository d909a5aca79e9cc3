// One file from one table, or from several joined on their keys.
#include "export/csv_writer.hpp"
#include "export/exports.hpp"
#include "op/context.hpp"
#include "table/join.hpp"

namespace muxflow::host {
namespace {

void check_csv(const StepCheck& check) {
    check_plain_text_path(check);
    std::vector<KeyedInput> inputs;
    for (const InputSpec& input : check.inputs) {
        if (input.table->columns.empty()) return;  // a loaded table: only the run can tell
        inputs.push_back({input.name, input.table->key_names()});
    }
    if (const auto obstacle = join_obstacle(inputs)) check.fault("input", *obstacle);
}

Result export_csv(Context& context) {
    const std::filesystem::path path = context.params.text("path");
    const char delimiter = lowercase(path.extension().string()) == ".tsv" ? '\t' : ',';
    std::vector<JoinInput> inputs;
    for (const Input& input : context.inputs)
        inputs.push_back({input.spec.name, input.table.get()});
    const Table joined = inputs.size() > 1 ? join_tables(inputs) : Table{};
    context.write(path, [&](OutputFile& file) {
        write_csv(inputs.size() > 1 ? joined : *inputs.front().table, delimiter, file);
    });
    return {};
}

}  // namespace

Op csv_op() {
    return {.name = "csv",
            .kind = StepKind::output,
            .help =
                "Writes tables to one CSV file. Several are joined on their keys, and a column "
                "name that would repeat gets its step's name in front.",
            .params = {{.name = "input",
                        .type = ParamType::tables,
                        .help = "STEP for its first table, or STEP.TABLE.",
                        .required = true},
                       output_path_param(
                           "Within the output folder. A name that ends in .tsv gets tabs.")},
            .check = check_csv,
            .run = export_csv};
}

}  // namespace muxflow::host
