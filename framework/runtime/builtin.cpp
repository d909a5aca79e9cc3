#include "runtime/builtin.hpp"

#include "export/exports.hpp"
#include "load/loaders.hpp"
#include "transform/transforms.hpp"

namespace muxflow::host {

Catalogue builtin_catalogue() {
    Catalogue catalogue;
    for (const auto declare :
         {edgelist_op,        layers_op,    comune_op,    muxviz_op,          mpx_op,
          infomap_op,         sif_op,       snapshot_op,  generate_op,        table_op,
          couple_op,          select_op,    aggregate_op, symmetrize_op,      reweight_op,
          rewire_op,          summarize_op, csv_op,       tables_op,          json_op,
          edgelist_export_op, graphml_op,   npz_op,       snapshot_export_op, figure_op,
          report_op})
        catalogue.ops.push_back(declare());
    return catalogue;
}

}  // namespace muxflow::host
