// Exports muxflow's own binary form, which data/network/snapshot.cpp reads and writes.
#include "data/network/snapshot.hpp"

#include "op/context.hpp"
#include "ops/export/output_path.hpp"

namespace muxflow::host {

Op snapshot_export_op() {
    const auto save = [](Context& context) {
        context.write(context.params.text("path"), [&](OutputFile& file) {
            write_snapshot(context.network(), [&](std::string_view bytes) { file.write(bytes); });
        });
        return Result{};
    };
    return {.name = "snapshot",
            .kind = StepKind::output,
            .help =
                "Writes the whole network, with its labels and coupling, in a binary form that "
                "loads without parsing.",
            .params = {network_input(), output_path_param()},
            .run = save};
}

}  // namespace muxflow::host
