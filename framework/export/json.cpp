// Tables as one JSON file: {"format": 1, "tables": {"STEP.TABLE": [a row, ...]}}.
#include "op/json.hpp"

#include "export/exports.hpp"
#include "export/writing.hpp"
#include "op/context.hpp"

namespace muxflow::host {
namespace {

void write_json_rows(const Table& table, OutputFile& file) {
    Names keys;
    for (const Column& column : table.columns)
        keys.push_back((keys.empty() ? "{" : ", ") + json_string(column.name) + ": ");
    write_items(file, table.rows, [&](std::size_t row, std::string& out) {
        out += row == 0 ? "\n  " : ",\n  ";
        for (std::size_t k = 0; k < keys.size(); ++k) {
            const Column& column = table.columns[k];
            const std::string text = column.text(row);
            out += keys[k];
            if (text.empty() || std::isinf(column.number(row))) {
                out += "null";
            } else {
                out += column.numeric() ? text : json_string(text);
            }
        }
        out += '}';
    });
}

Result export_json(Context& context) {
    context.write(context.params.text("path"), [&](OutputFile& file) {
        file.write(R"({"format": 1, "tables": {)");
        for (const Input& input : context.inputs) {
            file.write(fmt::format("{}\n{}: [", &input == context.inputs.data() ? "" : ",",
                                   json_string(input.spec.step + "." + input.spec.table->name)));
            write_json_rows(*input.table, file);
            file.write("]");
        }
        file.write("}}\n");
    });
    return {};
}

}  // namespace

Op json_op() {
    return {.name = "json",
            .kind = StepKind::output,
            .help = "Writes every table of every input to one JSON file.",
            .params = {{.name = "input",
                        .type = ParamType::steps,
                        .help = "Left out: all metric steps."},
                       output_path_param()},
            .run = export_json};
}

}  // namespace muxflow::host
