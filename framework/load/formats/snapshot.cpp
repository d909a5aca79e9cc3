// Our own binary form, which network/snapshot.cpp reads and writes.
#include "network/snapshot.hpp"

#include "load/edge_collector.hpp"
#include "load/loaders.hpp"

namespace muxflow::host {

Op snapshot_op() {
    const auto load = [](Context& context) {
        const InputFile file = context.open(context.params.text("path"));
        Network network = read_snapshot(file.bytes, file.name);
        context.record(context.params.text("path"), file);
        return Result{std::move(network)};
    };
    return {.name = "snapshot",
            .kind = StepKind::load,
            .help = "Maps a network that the export of this name wrote into memory.",
            .params = {path_param("The snapshot.")},
            .gives_network = true,
            .run = load};
}

}  // namespace muxflow::host
