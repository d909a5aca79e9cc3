/* A plugin in plain C: the total weight of the entries in each layer. */
#include <stddef.h>

#include <muxflow/abi.h>

static muxflow_status layer_weights(const muxflow_call* call, const void* data) {
    const muxflow_result_service* results = call->service(MUXFLOW_RESULT_SERVICE);
    const muxflow_csr* edges = call->network->edges;
    const size_t nodes = call->network->nodes;
    double* totals = results->cells(call, "layers", "weight", MUXFLOW_CELL_REAL, NULL);
    (void)data;
    if (totals == NULL) return MUXFLOW_FAILED;
    for (size_t layer = 0; layer < call->network->layers; ++layer) {
        totals[layer] = 0;
        for (uint64_t k = edges->offsets[layer * nodes]; k < edges->offsets[(layer + 1) * nodes];
             ++k)
            totals[layer] += edges->weights != NULL ? edges->weights[k] : 1;
    }
    return MUXFLOW_OK;
}

static const muxflow_column_spec column = {.size = sizeof column,
                                           .type = MUXFLOW_CELL_REAL,
                                           .name = "weight",
                                           .help = "An undirected edge counts twice."};
static const muxflow_table_spec table = {.size = sizeof table,
                                         .rows = MUXFLOW_ROWS_LAYERS,
                                         .column_count = 1,
                                         .name = "layers",
                                         .help = "One row a layer.",
                                         .columns = &column};
static const muxflow_op op = {.size = sizeof op,
                              .table_count = 1,
                              .name = "total",
                              .help = "The total weight in each layer.",
                              .tables = &table,
                              .run = layer_weights};
static const muxflow_plugin plugin = {.size = sizeof plugin,
                                      .abi_major = MUXFLOW_ABI_MAJOR,
                                      .op_count = 1,
                                      .name = "weight",
                                      .version = "1.0",
                                      .help = "An example in C.",
                                      .ops = &op};

const muxflow_plugin* muxflow_plugin_entry(void) {
    return &plugin;
}
