// Writes one file from one table, or from several joined on their keys.
#include "io/paths.hpp"
#include "op/context.hpp"
#include "ops/export/csv_writer.hpp"
#include "ops/export/output_path.hpp"

namespace muxflow::host {
namespace {

void check_csv(const StepCheck& check) {
    check_plain_text_path(check);
    check_joinable(check);
}

Result export_csv(Context& context) {
    const std::filesystem::path path = context.params.text("path");
    const char delimiter = lowercase_extension(path) == ".tsv" ? '\t' : ',';
    const SweepTable joined = join_runs(context.inputs);
    context.write(path, [&](OutputFile& file) { write_csv(joined, delimiter, file); });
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
            .gathers_runs = true,
            .check = check_csv,
            .run = export_csv,
            .file_with_table = only_output_file};
}

}  // namespace muxflow::host
