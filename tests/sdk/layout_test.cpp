// Compiles only while every field and constant of the first header is where it was.
#include <cstddef>

#include <muxflow/abi.h>

namespace first_abi {
struct muxflow_call;  // or the header would mean the one above
#undef MUXFLOW_ABI_H
#pragma push_macro("muxflow_plugin_entry")
#undef muxflow_plugin_entry
#define muxflow_plugin_entry first_plugin_entry
#include "abi/1/muxflow/abi.h"
#pragma pop_macro("muxflow_plugin_entry")
}  // namespace first_abi

// NOLINTBEGIN(bugprone-macro-parentheses, bugprone-sizeof-expression): types and members
#define KEEPS_FIELD(type, field)                                               \
    static_assert(offsetof(type, field) == offsetof(first_abi::type, field) && \
                  sizeof(type::field) == sizeof(first_abi::type::field))
#define KEEPS_VALUE(name) static_assert(int{name} == int{first_abi::name})

KEEPS_FIELD(muxflow_csr, size);
KEEPS_FIELD(muxflow_csr, rows);
KEEPS_FIELD(muxflow_csr, offsets);
KEEPS_FIELD(muxflow_csr, targets);
KEEPS_FIELD(muxflow_csr, weights);

KEEPS_FIELD(muxflow_coupling, size);
KEEPS_FIELD(muxflow_coupling, kind);
KEEPS_FIELD(muxflow_coupling, forward);
KEEPS_FIELD(muxflow_coupling, backward);
KEEPS_FIELD(muxflow_coupling, present_only);
KEEPS_FIELD(muxflow_coupling, reserved);

KEEPS_FIELD(muxflow_network, size);
KEEPS_FIELD(muxflow_network, nodes);
KEEPS_FIELD(muxflow_network, layers);
KEEPS_FIELD(muxflow_network, links_directed);
KEEPS_FIELD(muxflow_network, layer_directed);
KEEPS_FIELD(muxflow_network, present);
KEEPS_FIELD(muxflow_network, edges);
KEEPS_FIELD(muxflow_network, links);
KEEPS_FIELD(muxflow_network, coupling);
KEEPS_FIELD(muxflow_network, host);

KEEPS_FIELD(muxflow_column, size);
KEEPS_FIELD(muxflow_column, type);
KEEPS_FIELD(muxflow_column, flags);
KEEPS_FIELD(muxflow_column, text_count);
KEEPS_FIELD(muxflow_column, name);
KEEPS_FIELD(muxflow_column, cells);
KEEPS_FIELD(muxflow_column, texts);

KEEPS_FIELD(muxflow_table, size);
KEEPS_FIELD(muxflow_table, column_count);
KEEPS_FIELD(muxflow_table, rows);
KEEPS_FIELD(muxflow_table, columns);

KEEPS_FIELD(muxflow_param_spec, size);
KEEPS_FIELD(muxflow_param_spec, type);
KEEPS_FIELD(muxflow_param_spec, flags);
KEEPS_FIELD(muxflow_param_spec, choice_count);
KEEPS_FIELD(muxflow_param_spec, name);
KEEPS_FIELD(muxflow_param_spec, help);
KEEPS_FIELD(muxflow_param_spec, default_value);
KEEPS_FIELD(muxflow_param_spec, choices);
KEEPS_FIELD(muxflow_param_spec, low);
KEEPS_FIELD(muxflow_param_spec, high);

KEEPS_FIELD(muxflow_column_spec, size);
KEEPS_FIELD(muxflow_column_spec, type);
KEEPS_FIELD(muxflow_column_spec, flags);
KEEPS_FIELD(muxflow_column_spec, name);
KEEPS_FIELD(muxflow_column_spec, help);

KEEPS_FIELD(muxflow_table_spec, size);
KEEPS_FIELD(muxflow_table_spec, rows);
KEEPS_FIELD(muxflow_table_spec, column_count);
KEEPS_FIELD(muxflow_table_spec, name);
KEEPS_FIELD(muxflow_table_spec, help);
KEEPS_FIELD(muxflow_table_spec, columns);
KEEPS_FIELD(muxflow_table_spec, only_if);

KEEPS_FIELD(muxflow_op, size);
KEEPS_FIELD(muxflow_op, flags);
KEEPS_FIELD(muxflow_op, param_count);
KEEPS_FIELD(muxflow_op, table_count);
KEEPS_FIELD(muxflow_op, name);
KEEPS_FIELD(muxflow_op, help);
KEEPS_FIELD(muxflow_op, params);
KEEPS_FIELD(muxflow_op, tables);
KEEPS_FIELD(muxflow_op, run);
KEEPS_FIELD(muxflow_op, data);

KEEPS_FIELD(muxflow_plugin, size);
KEEPS_FIELD(muxflow_plugin, abi_major);
KEEPS_FIELD(muxflow_plugin, op_count);
KEEPS_FIELD(muxflow_plugin, service_count);
KEEPS_FIELD(muxflow_plugin, name);
KEEPS_FIELD(muxflow_plugin, version);
KEEPS_FIELD(muxflow_plugin, help);
KEEPS_FIELD(muxflow_plugin, ops);
KEEPS_FIELD(muxflow_plugin, services);

KEEPS_FIELD(muxflow_call, size);
KEEPS_FIELD(muxflow_call, network);
KEEPS_FIELD(muxflow_call, service);
KEEPS_FIELD(muxflow_call, fail);
KEEPS_FIELD(muxflow_call, host);

KEEPS_FIELD(muxflow_value, size);
KEEPS_FIELD(muxflow_value, type);
KEEPS_FIELD(muxflow_value, integer);
KEEPS_FIELD(muxflow_value, real);
KEEPS_FIELD(muxflow_value, text);
KEEPS_FIELD(muxflow_value, count);
KEEPS_FIELD(muxflow_value, reals);
KEEPS_FIELD(muxflow_value, indices);
KEEPS_FIELD(muxflow_value, table);

KEEPS_FIELD(muxflow_step_service, size);
KEEPS_FIELD(muxflow_step_service, param);
KEEPS_FIELD(muxflow_step_service, seed);
KEEPS_FIELD(muxflow_step_service, warn);
KEEPS_FIELD(muxflow_step_service, progress);
KEEPS_FIELD(muxflow_step_service, keep_going);
KEEPS_FIELD(muxflow_step_service, require_memory);

KEEPS_FIELD(muxflow_result_service, size);
KEEPS_FIELD(muxflow_result_service, set_rows);
KEEPS_FIELD(muxflow_result_service, cells);
KEEPS_FIELD(muxflow_result_service, set_text);

KEEPS_FIELD(muxflow_network_service, size);
KEEPS_FIELD(muxflow_network_service, transposed);
KEEPS_FIELD(muxflow_network_service, symmetrized);
KEEPS_FIELD(muxflow_network_service, node_label);
KEEPS_FIELD(muxflow_network_service, layer_label);

KEEPS_FIELD(muxflow_thread_service, size);
KEEPS_FIELD(muxflow_thread_service, for_blocks);
KEEPS_FIELD(muxflow_thread_service, sum_blocks);
KEEPS_FIELD(muxflow_thread_service, workers);
KEEPS_FIELD(muxflow_thread_service, worker);

KEEPS_FIELD(muxflow_eigen_problem, size);
KEEPS_FIELD(muxflow_eigen_problem, symmetric);
KEEPS_FIELD(muxflow_eigen_problem, count);
KEEPS_FIELD(muxflow_eigen_problem, dimension);
KEEPS_FIELD(muxflow_eigen_problem, max_products);
KEEPS_FIELD(muxflow_eigen_problem, tolerance);
KEEPS_FIELD(muxflow_eigen_problem, start);
KEEPS_FIELD(muxflow_eigen_problem, apply);
KEEPS_FIELD(muxflow_eigen_problem, data);

KEEPS_FIELD(muxflow_eigen_result, size);
KEEPS_FIELD(muxflow_eigen_result, converged);
KEEPS_FIELD(muxflow_eigen_result, products);
KEEPS_FIELD(muxflow_eigen_result, values);
KEEPS_FIELD(muxflow_eigen_result, vectors);

KEEPS_FIELD(muxflow_algebra_service, size);
KEEPS_FIELD(muxflow_algebra_service, multiply);
KEEPS_FIELD(muxflow_algebra_service, eigenpairs);
KEEPS_FIELD(muxflow_algebra_service, multiply_transposed);

KEEPS_VALUE(MUXFLOW_OK);
KEEPS_VALUE(MUXFLOW_FAILED);
KEEPS_VALUE(MUXFLOW_COUPLING_NONE);
KEEPS_VALUE(MUXFLOW_COUPLING_ALL_PAIRS);
KEEPS_VALUE(MUXFLOW_COUPLING_CHAIN);
KEEPS_VALUE(MUXFLOW_CELL_REAL);
KEEPS_VALUE(MUXFLOW_CELL_INTEGER);
KEEPS_VALUE(MUXFLOW_CELL_TEXT);
KEEPS_VALUE(MUXFLOW_CELL_NODE);
KEEPS_VALUE(MUXFLOW_CELL_LAYER);
KEEPS_VALUE(MUXFLOW_COLUMN_KEY);
KEEPS_VALUE(MUXFLOW_COLUMN_GROUP);
KEEPS_VALUE(MUXFLOW_PARAM_BOOLEAN);
KEEPS_VALUE(MUXFLOW_PARAM_INTEGER);
KEEPS_VALUE(MUXFLOW_PARAM_REAL);
KEEPS_VALUE(MUXFLOW_PARAM_TEXT);
KEEPS_VALUE(MUXFLOW_PARAM_REALS);
KEEPS_VALUE(MUXFLOW_PARAM_NODES);
KEEPS_VALUE(MUXFLOW_PARAM_LAYERS);
KEEPS_VALUE(MUXFLOW_PARAM_TABLE);
KEEPS_VALUE(MUXFLOW_PARAM_REQUIRED);
KEEPS_VALUE(MUXFLOW_PARAM_AT_LEAST);
KEEPS_VALUE(MUXFLOW_PARAM_ABOVE);
KEEPS_VALUE(MUXFLOW_PARAM_AT_MOST);
KEEPS_VALUE(MUXFLOW_PARAM_BELOW);
KEEPS_VALUE(MUXFLOW_ROWS_ONE);
KEEPS_VALUE(MUXFLOW_ROWS_NODES);
KEEPS_VALUE(MUXFLOW_ROWS_LAYERS);
KEEPS_VALUE(MUXFLOW_ROWS_REPLICAS);
KEEPS_VALUE(MUXFLOW_ROWS_LAYER_PAIRS);
KEEPS_VALUE(MUXFLOW_ROWS_CUSTOM);
KEEPS_VALUE(MUXFLOW_OP_RANDOM);
KEEPS_VALUE(MUXFLOW_HINT_DETAIL);
KEEPS_VALUE(MUXFLOW_HINT_SPREAD);
KEEPS_VALUE(MUXFLOW_HINT_MASK);
KEEPS_VALUE(MUXFLOW_HINT_MARK);
KEEPS_VALUE(MUXFLOW_HINT_MARK_BY_SHARE);
KEEPS_VALUE(MUXFLOW_HINT_MERGED);
KEEPS_VALUE(MUXFLOW_HINT_HEIGHT);
KEEPS_VALUE(MUXFLOW_HINT_BITS);
// NOLINTEND(bugprone-macro-parentheses, bugprone-sizeof-expression)
