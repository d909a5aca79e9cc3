/* This is the binary interface between muxflow and its plugins. It is C99 and needs no library.
 *
 * A plugin is a shared library that exports the function muxflow_plugin_entry, which returns a
 * description of the plugin's ops. For each step of a pipeline the host calls the op's `run`.
 * This header is the frozen core. All that came later is in extensions.h, under names of its own.
 *
 * Growth     Every struct begins with its own size in bytes, and fields are only ever appended.
 *            Read a field only if `size` covers it. In an array of structs, the first element's
 *            size is the stride. New host functions come as new services, asked for by name.
 *            A plugin never meets a kind of coupling or a type of cell that is not listed here. A
 *            host refuses a plugin that declares a type, or a flag below bit 16, that it does not
 *            know; higher bits are hints that it may ignore.
 * Ownership  Nobody frees what the other side allocated. Unless a comment says otherwise, what the
 *            host hands out is read-only and lives until `run` returns, and what the plugin passes
 *            to a host function need only live until that function returns.
 * Threads    `run` may be called for several steps at once, on any thread. A host function marked
 *            [any] may be called from `run` and from the loop bodies it starts; one marked [run]
 *            only from the thread that entered `run`, outside loop bodies and callbacks.
 * Errors     No exception or longjmp may cross. A host function that returns MUXFLOW_FAILED or
 *            NULL has recorded why: free what you hold and return MUXFLOW_FAILED.
 * Text       All text is UTF-8, ended by a zero byte.
 */
#ifndef MUXFLOW_ABI_H
#define MUXFLOW_ABI_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): C, also when C++ includes it. */
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MUXFLOW_ABI_MAJOR 1
#define MUXFLOW_EXPORT __attribute__((visibility("default")))

typedef int32_t muxflow_status;
enum { MUXFLOW_OK = 0, MUXFLOW_FAILED = 1 };

typedef struct muxflow_call muxflow_call;

/* ---- Networks -------------------------------------------------------------------------------
 * A replica is one node in one layer and has the index layer * nodes + node, which fits 32 bits.
 * The supra-adjacency matrix (row = source) is the sum of three parts: the intralayer edges
 * (`edges`), the listed interlayer edges (`links`), and the coupling.
 */

/* Row r holds entries offsets[r] to offsets[r + 1] - 1, by rising target, without repeats. An
 * undirected edge stands in the rows of both its ends, a loop once. */
typedef struct muxflow_csr {
    uint32_t size;
    uint32_t rows;           /* There is one row for each replica. */
    const uint64_t* offsets; /* There are rows + 1 values, also when there are no entries. */
    const uint32_t* targets;
    const double* weights; /* Weights are positive and finite; NULL means all are 1. */
} muxflow_csr;

enum {
    MUXFLOW_COUPLING_NONE = 0,
    /* Categorical coupling joins every two layers, and forward == backward. */
    MUXFLOW_COUPLING_ALL_PAIRS = 1,
    MUXFLOW_COUPLING_CHAIN = 2 /* Ordered and temporal coupling join layers a and a + 1. */
};

/* Coupling joins the replicas of each node by a rule. Its edges are never stored. */
typedef struct muxflow_coupling {
    uint32_t size;
    uint32_t kind;
    double forward;        /* An arc to a later layer has this weight; 0 means no such arc. */
    double backward;       /* An arc to an earlier layer has this weight; 0 means no such arc. */
    uint32_t present_only; /* If set, only present replicas are coupled. */
    /* This is 0. No struct ends in padding, so any new field changes its size. */
    uint32_t reserved;
} muxflow_coupling;

typedef struct muxflow_network {
    uint32_t size;
    uint32_t nodes;                /* There is at least 1. */
    uint32_t layers;               /* There is at least 1. */
    uint32_t links_directed;       /* If set, interlayer edges and the coupling are directed. */
    const uint8_t* layer_directed; /* Each layer has 0 or 1. */
    const uint8_t* present;        /* A replica has 1 if an intralayer edge starts or ends there. */
    const muxflow_csr* edges; /* Intralayer edges have nodes of the row's own layer as targets. */
    const muxflow_csr* links; /* Interlayer edges have replicas in other layers as targets. */
    const muxflow_coupling* coupling;
    const void* host; /* This is private. Services take only networks that the host handed out. */
} muxflow_network;

/* ---- Tables --------------------------------------------------------------------------------- */

enum {
    MUXFLOW_CELL_REAL = 1,    /* A cell is a double; NaN is an empty cell. */
    MUXFLOW_CELL_INTEGER = 2, /* A cell is an int64_t; MUXFLOW_NO_INTEGER is an empty cell. */
    MUXFLOW_CELL_TEXT = 3,    /* A cell is a uint32_t index into the column's texts. */
    MUXFLOW_CELL_NODE = 4,    /* A cell is a uint32_t node of the step's network. */
    MUXFLOW_CELL_LAYER = 5    /* A cell is a uint32_t layer of the step's network. */
};
#define MUXFLOW_NO_INTEGER INT64_MIN
#define MUXFLOW_NO_INDEX UINT32_MAX /* This is an empty text, node or layer cell. */

enum {
    MUXFLOW_COLUMN_KEY = 1,  /* The key columns together tell the rows apart. */
    MUXFLOW_COLUMN_GROUP = 2 /* The column's numbers name groups and are not amounts. */
};

/* One of these among a declared column's flags tells reports how to draw it. */
enum {
    MUXFLOW_HINT_DETAIL = 0x10000, /* The column is listed, but not worth a plot. */
    MUXFLOW_HINT_SPREAD = 0x20000, /* It is a deviation or error of the column before it. */
    MUXFLOW_HINT_MASK = 0x30000,   /* Rows where it is 0 belong to no group. */
    MUXFLOW_HINT_MARK = 0x40000,   /* In a summary, it is a place on the key of the op's curve. */
    MUXFLOW_HINT_MARK_BY_SHARE = 0x50000, /* It is such a place, from 0 to 1 along that key. */
    /* Two such columns name a member of each group that a row joins. */
    MUXFLOW_HINT_MERGED = 0x60000,
    MUXFLOW_HINT_HEIGHT = 0x70000, /* A dendrogram shows that merge at this height. */
    MUXFLOW_HINT_BITS = 0xff0000
};

typedef struct muxflow_column {
    uint32_t size;
    uint32_t type;
    uint32_t flags;
    uint32_t text_count;
    const char* name;
    const void* cells;
    const char* const* texts;
} muxflow_column;

/* This is a table that a parameter names. The host has matched the labels in its columns node,
 * node_a, node_b, layer, layer_a and layer_b to the step's network: none is unknown or empty. */
typedef struct muxflow_table {
    uint32_t size;
    uint32_t column_count;
    uint64_t rows;
    const muxflow_column* columns;
} muxflow_table;

/* ---- Declarations ---------------------------------------------------------------------------
 * They drive the checking of pipelines and all help, and live as long as the library is loaded.
 * Names consist of a-z, 0-9 and _, and begin with a letter.
 */

enum {
    MUXFLOW_PARAM_BOOLEAN = 1, /* It comes as `integer`, 0 or 1. */
    MUXFLOW_PARAM_INTEGER = 2, /* It comes as `integer`. */
    MUXFLOW_PARAM_REAL = 3,    /* It comes as `real`, and is finite. */
    MUXFLOW_PARAM_TEXT = 4,    /* It comes as `text`, and is one of `choices` if there are any. */
    MUXFLOW_PARAM_REALS = 5,   /* One number or a list comes as `reals`. */
    MUXFLOW_PARAM_NODES = 6,   /* A list of labels or a table's node column comes as `indices`. */
    MUXFLOW_PARAM_LAYERS = 7,  /* A list of labels or a table's layer column comes as `indices`. */
    MUXFLOW_PARAM_TABLE = 8    /* A table of another step comes as `table`. */
};

enum {
    MUXFLOW_PARAM_REQUIRED = 1,
    MUXFLOW_PARAM_AT_LEAST = 2, /* value >= low */
    MUXFLOW_PARAM_ABOVE = 4,    /* value > low */
    MUXFLOW_PARAM_AT_MOST = 8,  /* value <= high */
    MUXFLOW_PARAM_BELOW = 16    /* value < high */
};

typedef struct muxflow_param_spec {
    uint32_t size;
    uint32_t type;
    uint32_t flags;
    uint32_t choice_count;
    const char* name;
    const char* help;
    const char* default_value; /* It is text such as "true", "0.85" or "auto", or NULL for none. */
    const char* const* choices;
    double low;
    double high;
} muxflow_param_spec;

typedef struct muxflow_column_spec {
    uint32_t size;
    uint32_t type;
    uint32_t flags;
    const char* name;
    const char* help;
} muxflow_column_spec;

/* These say what a table has one row for. The host adds and fills the key columns named here. */
enum {
    MUXFLOW_ROWS_ONE = 1,         /* A summary has no keys. */
    MUXFLOW_ROWS_NODES = 2,       /* The key is node. */
    MUXFLOW_ROWS_LAYERS = 3,      /* The key is layer. */
    MUXFLOW_ROWS_REPLICAS = 4,    /* The keys are node and layer; row = replica. */
    MUXFLOW_ROWS_LAYER_PAIRS = 5, /* The keys are layer_a and layer_b; row = a * layers + b. */
    MUXFLOW_ROWS_CUSTOM = 6       /* The op declares the keys and sets the number of rows. */
};

typedef struct muxflow_table_spec {
    uint32_t size;
    uint32_t rows;
    uint32_t column_count;
    const char* name;
    const char* help;
    const muxflow_column_spec* columns;
    const char* only_if; /* This boolean parameter asks for the table; NULL means always. */
} muxflow_table_spec;

enum { MUXFLOW_OP_RANDOM = 1 /* The op may ask for the step's seed. */ };

typedef struct muxflow_op {
    uint32_t size;
    uint32_t flags;
    uint32_t param_count;
    uint32_t table_count; /* There is at least 1; a step's bare name means the first. */
    const char* name;     /* Pipelines write PLUGIN.NAME. */
    const char* help;
    const muxflow_param_spec* params;
    const muxflow_table_spec* tables;
    muxflow_status (*run)(const muxflow_call* call, const void* data);
    const void* data; /* The host passes this to run. */
} muxflow_op;

typedef struct muxflow_plugin {
    uint32_t size;
    uint32_t abi_major; /* These two fields stay in place in every major version. */
    uint32_t op_count;
    uint32_t service_count;
    const char* name;
    const char* version;
    const char* help;
    const muxflow_op* ops;
    /* The plugin cannot do without these; a host lacking one says so. */
    const char* const* services;
} muxflow_plugin;

/* Every plugin exports this. It returns NULL if the plugin cannot start. */
MUXFLOW_EXPORT const muxflow_plugin* muxflow_plugin_entry(void);

/* ---- One run of an op ----------------------------------------------------------------------- */

struct muxflow_call {
    uint32_t size;
    const muxflow_network* network; /* This is the step's input. */
    /* [any] Returns the function table of that name, valid for ever. An unknown name gives NULL,
     * and no error. */
    const void* (*service)(const char* name);
    /* [any] Records why the step fails: what is wrong and what to do. The first reason stays. */
    void (*fail)(const muxflow_call* call, const char* message);
    void* host; /* This is private. */
};

typedef struct muxflow_value {
    uint32_t size;
    /* It is MUXFLOW_PARAM_*, or 0 if the parameter was left out and has no default. */
    uint32_t type;
    int64_t integer;
    double real;
    const char* text;
    uint64_t count; /* There are this many reals or indices, at least 1. */
    const double* reals;
    const uint32_t* indices; /* They come in the order given, without repeats. */
    const muxflow_table* table;
} muxflow_value;

#define MUXFLOW_STEP_SERVICE "muxflow.step/1"
typedef struct muxflow_step_service {
    uint32_t size;
    /* [any] Returns the checked value of a declared parameter. */
    const muxflow_value* (*param)(const muxflow_call* call, const char* name);
    /* [any] Stores the step's seed. Fails unless the op is marked MUXFLOW_OP_RANDOM. Ask only when
     * the result depends on it. */
    muxflow_status (*seed)(const muxflow_call* call, uint64_t* seed);
    /* [any] Shows a warning and keeps it in the record of the run. */
    void (*warn)(const muxflow_call* call, const char* message);
    /* [any] Reports the share of the work that is done, from 0 to 1. It is cheap. */
    void (*progress)(const muxflow_call* call, double share);
    /* [any] Checks for an interrupt: fails once the user has asked to stop. It is cheap, so call
     * it several times a second. */
    muxflow_status (*keep_going)(const muxflow_call* call);
    /* [any] Fails if `bytes` more would not fit in memory. The message is built around `what`
     * ("the table of pairs") and `cure` ("set pairs = false"). */
    muxflow_status (*require_memory)(const muxflow_call* call, double bytes, const char* what,
                                     const char* cure);
} muxflow_step_service;

/* An op must ask for, or set a text in, every column that it declares. Cells start empty. */
#define MUXFLOW_RESULT_SERVICE "muxflow.result/1"
typedef struct muxflow_result_service {
    uint32_t size;
    /* [run] Sets the length of a MUXFLOW_ROWS_CUSTOM table: once, before its cells are used. */
    muxflow_status (*set_rows)(const muxflow_call* call, const char* table, uint64_t rows);
    /* [run] Returns the cells of a column that is not text, to write from any thread. `type` must
     * be the declared one. Stores their number in `rows`, unless that is NULL. */
    void* (*cells)(const muxflow_call* call, const char* table, const char* column, uint32_t type,
                   uint64_t* rows);
    /* [run] Copies `text` into one cell of a text column. */
    muxflow_status (*set_text)(const muxflow_call* call, const char* table, const char* column,
                               uint64_t row, const char* text);
} muxflow_result_service;

#define MUXFLOW_NETWORK_SERVICE "muxflow.network/1"
typedef struct muxflow_network_service {
    uint32_t size;
    /* [run] Returns the network with every arc reversed. It is built once and shared between steps;
     * undirected parts cost nothing. */
    const muxflow_network* (*transposed)(const muxflow_call* call, const muxflow_network* network);
    /* [run] Returns the undirected network (A + A')/2, shared in the same way. */
    const muxflow_network* (*symmetrized)(const muxflow_call* call, const muxflow_network* network);
    /* [any] These two return the user's own names, for messages. */
    const char* (*node_label)(const muxflow_call* call, uint32_t node);
    const char* (*layer_label)(const muxflow_call* call, uint32_t layer);
} muxflow_network_service;

/* A loop over 0..count-1 is cut into blocks [k * grain, (k + 1) * grain), whatever the number of
 * threads, so work that depends only on its block gives the same bytes on any machine size. A
 * loop ends early, and fails, when a body fails or the user asks to stop. Loops may nest. */
#define MUXFLOW_THREAD_SERVICE "muxflow.threads/1"
typedef struct muxflow_thread_service {
    uint32_t size;
    /* [any] Runs `body` on each block and waits. */
    muxflow_status (*for_blocks)(const muxflow_call* call, uint64_t count, uint64_t grain,
                                 muxflow_status (*body)(void* data, uint64_t begin, uint64_t end),
                                 void* data);
    /* [any] Works like for_blocks. Each body adds to its own `width` zeros, and `totals` receives
     * their sums, taken in the order of the blocks. */
    muxflow_status (*sum_blocks)(const muxflow_call* call, uint64_t count, uint64_t grain,
                                 muxflow_status (*body)(void* data, uint64_t begin, uint64_t end,
                                                        double* sums),
                                 void* data, uint32_t width, double* totals);
    /* [any] These two index scratch space: two bodies of one loop never run at once with the same
     * `worker`, which is below `workers`. */
    uint32_t (*workers)(const muxflow_call* call);
    uint32_t (*worker)(const muxflow_call* call);
} muxflow_thread_service;

/* The problem asks for the eigenvalues of largest real part of the operator y = apply(x). */
typedef struct muxflow_eigen_problem {
    uint32_t size;
    uint32_t symmetric;
    uint32_t count; /* This many pairs are wanted: up to `dimension` if symmetric, else 1. */
    uint64_t dimension;
    uint64_t max_products;
    double tolerance;    /* It bounds the residual, relative to the eigenvalue. */
    const double* start; /* There are `dimension` values, not all 0. */
    /* The host calls this on the thread of `run`. It may use [any] functions. */
    muxflow_status (*apply)(void* data, const double* x, double* y);
    void* data;
} muxflow_eigen_problem;

/* The caller sets `size` and provides the two arrays. */
typedef struct muxflow_eigen_result {
    uint32_t size;
    /* It is 0 if the products ran out or the value is complex; the arrays then mean nothing. */
    uint32_t converged;
    uint64_t products;
    double* values;  /* There are `count` values, falling. */
    double* vectors; /* `count` vectors of unit length and either sign come one after another. */
} muxflow_eigen_result;

#define MUXFLOW_ALGEBRA_SERVICE "muxflow.algebra/1"
typedef struct muxflow_algebra_service {
    uint32_t size;
    /* [any] Computes y = A x with the whole supra-adjacency matrix, on all threads, in time linear
     * in edges and replicas. x and y hold one value a replica and do not overlap. */
    muxflow_status (*multiply)(const muxflow_call* call, const muxflow_network* network,
                               const double* x, double* y);
    /* [run] Runs ARPACK, one solve at a time in the process. Not converging is not a failure. */
    muxflow_status (*eigenpairs)(const muxflow_call* call, const muxflow_eigen_problem* problem,
                                 muxflow_eigen_result* result);
    /* [any] Computes y = A' x. It gives the same bytes as `multiply` with the transposed network,
     * which this spares. */
    muxflow_status (*multiply_transposed)(const muxflow_call* call, const muxflow_network* network,
                                          const double* x, double* y);
} muxflow_algebra_service;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
