#include "runtime/builtin.hpp"

#include "export/exports.hpp"
#include "load/loaders.hpp"
#include "transform/transforms.hpp"

namespace muxflow::host {

Catalogue builtin_catalogue() {
    return {.ops = {edgelist_op(), generate_op(), table_op(), couple_op(), csv_op(), tables_op()}};
}

}  // namespace muxflow::host
