#include "plugin/services.hpp"

#include <algorithm>
#include <string_view>

#include "base/interrupt.hpp"
#include "base/parallel.hpp"
#include "base/process/machine.hpp"
#include "data/algebra/eigenpairs.hpp"
#include "data/algebra/product.hpp"
#include "plugin/guards.hpp"

namespace muxflow::host {
namespace {

namespace step_service {

const muxflow_value* param(const muxflow_call* raw, const char* name) {
    return guarded_pointer(raw, [&](PluginCall& call) { return call.param(name); });
}

muxflow_status seed(const muxflow_call* raw, std::uint64_t* value) {
    return guarded(raw, [&](PluginCall& call) {
        if (!call.op().random)
            throw Error("the plugin asked for a seed, but does not declare the op as random");
        *value = call.context().seed();
    });
}

void warn(const muxflow_call* raw, const char* message) {
    guarded(raw, [&](PluginCall& call) { call.context().warn(message); });
}

void progress(const muxflow_call* raw, double share) {
    PluginCall::behind(raw).context().progress.store(share, std::memory_order_relaxed);
}

muxflow_status keep_going(const muxflow_call* raw) {
    return guarded(raw, [](PluginCall&) { throw_if_interrupted(); });
}

muxflow_status memory(const muxflow_call* raw, double bytes, const char* what, const char* cure) {
    return guarded(raw, [&](PluginCall&) { require_memory(bytes, what, cure); });
}

constexpr muxflow_step_service table{sizeof table, param, seed, warn, progress, keep_going, memory};

}  // namespace step_service

namespace result_service {

muxflow_status set_rows(const muxflow_call* raw, const char* name, std::uint64_t rows) {
    return guarded(raw, [&](PluginCall& call) { call.table(name).set_rows(rows); });
}

void* cells(const muxflow_call* raw, const char* name, const char* column, std::uint32_t type,
            std::uint64_t* rows) {
    return guarded_pointer(raw, [&](PluginCall& call) {
        static_assert(static_cast<int>(CellType::layer) == MUXFLOW_CELL_LAYER - 1);
        if (type == MUXFLOW_CELL_TEXT)
            throw Error("the plugin asked for the cells of a text column; it must use set_text");
        ResultDraft& draft = call.table(name);
        if (rows != nullptr) *rows = draft.rows();
        return draft.cells(column, static_cast<CellType>(type - 1));
    });
}

muxflow_status set_text(const muxflow_call* raw, const char* name, const char* column,
                        std::uint64_t row, const char* text) {
    return guarded(raw, [&](PluginCall& call) { call.table(name).set_text(column, row, text); });
}

constexpr muxflow_result_service table{sizeof table, set_rows, cells, set_text};

}  // namespace result_service

namespace network_service {

template <Network (Network::*Derive)() const>
const muxflow_network* derived(const muxflow_call* raw, const muxflow_network* network) {
    return guarded_pointer(
        raw, [&](PluginCall& call) { return call.lend((NetworkView::behind(network).*Derive)()); });
}

template <Labels NetworkMetadata::*Axis>
const char* label(const muxflow_call* raw, std::uint32_t index) {
    return guarded_pointer(raw, [&](PluginCall& call) {
        return label_for_plugin(call.context().network().metadata().*Axis, index);
    });
}

constexpr muxflow_network_service table{
    sizeof table, derived<&Network::transposed>, derived<&Network::symmetrized>,
    label<&NetworkMetadata::nodes>, label<&NetworkMetadata::layers>};

}  // namespace network_service

namespace thread_service {

void check_grain(std::uint64_t grain) {
    if (grain == 0) throw Error("the plugin started a loop with a grain of 0");
}

muxflow_status loop(const muxflow_call* raw, std::uint64_t count, std::uint64_t grain,
                    muxflow_status (*body)(void*, std::uint64_t, std::uint64_t), void* data) {
    return guarded(raw, [&](PluginCall&) {
        check_grain(grain);
        for_blocks(count, grain,
                   [&](std::size_t begin, std::size_t end) { expect_ok(body(data, begin, end)); });
    });
}

muxflow_status sum(const muxflow_call* raw, std::uint64_t count, std::uint64_t grain,
                   muxflow_status (*body)(void*, std::uint64_t, std::uint64_t, double*), void* data,
                   std::uint32_t width, double* totals) {
    return guarded(raw, [&](PluginCall&) {
        check_grain(grain);
        std::vector<double> partial(block_count(count, grain) * width);
        for_blocks(count, grain, [&](std::size_t begin, std::size_t end) {
            expect_ok(body(data, begin, end, partial.data() + begin / grain * width));
        });
        std::fill_n(totals, width, 0.0);
        for (std::size_t i = 0; i < partial.size(); ++i) totals[i % width] += partial[i];
    });
}

std::uint32_t workers(const muxflow_call* /*raw*/) {
    return static_cast<std::uint32_t>(worker_count());
}
std::uint32_t worker(const muxflow_call* /*raw*/) {
    return static_cast<std::uint32_t>(worker_index());
}

constexpr muxflow_thread_service table{sizeof table, loop, sum, workers, worker};

}  // namespace thread_service

namespace algebra_service {

template <void (*Multiply)(const Network&, const double*, double*)>
muxflow_status product(const muxflow_call* raw, const muxflow_network* network, const double* x,
                       double* y) {
    return guarded(raw, [&](PluginCall&) { Multiply(NetworkView::behind(network), x, y); });
}

muxflow_status eigenpairs(const muxflow_call* raw, const muxflow_eigen_problem* problem,
                          muxflow_eigen_result* result) {
    return guarded(raw, [&](PluginCall&) {
        if (problem->count == 0 || problem->count > problem->dimension ||
            (problem->symmetric == 0 && problem->count > 1)) {
            throw Error(
                "the plugin asked for {} eigenpairs of an operator of {} rows, which the solver "
                "cannot give",
                problem->count, problem->dimension);
        }
        const EigenOutcome outcome = leading_eigenpairs(
            {.apply = [&](const double* x,
                          double* y) { expect_ok(problem->apply(problem->data, x, y)); },
             .start = {problem->start, problem->dimension},
             .symmetric = problem->symmetric != 0,
             .count = problem->count,
             .tolerance = problem->tolerance,
             .max_products = problem->max_products},
            result->values, result->vectors);
        result->converged = outcome.converged ? 1 : 0;
        result->products = outcome.products;
    });
}

constexpr muxflow_algebra_service table{sizeof table, product<multiply>, eigenpairs,
                                        product<multiply_transposed>};

}  // namespace algebra_service

}  // namespace

const void* find_service(const char* name) {
    const std::string_view wanted = name;
    if (wanted == MUXFLOW_STEP_SERVICE) return &step_service::table;
    if (wanted == MUXFLOW_RESULT_SERVICE) return &result_service::table;
    if (wanted == MUXFLOW_NETWORK_SERVICE) return &network_service::table;
    if (wanted == MUXFLOW_THREAD_SERVICE) return &thread_service::table;
    if (wanted == MUXFLOW_ALGEBRA_SERVICE) return &algebra_service::table;
    return find_extension_service(wanted);
}

}  // namespace muxflow::host
