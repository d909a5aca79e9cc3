// One run of an op: its network, parameters and results, and all that the host lends it.
// Lifetimes and thread rules are those of abi.h.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <muxflow/abi.h>
#include <muxflow/error.hpp>
#include <muxflow/network.hpp>
#include <muxflow/table.hpp>

namespace muxflow {

struct EigenRequest {
    std::span<const double> start;  ///< Its length is the operator's dimension.
    bool symmetric = false;
    std::uint32_t count = 1;  ///< More than 1 only if symmetric.
    double tolerance = 1e-12;
    std::uint64_t max_products = 10'000;
};

struct Eigenpairs {
    bool converged = false;
    std::uint64_t products = 0;
    std::vector<double> values;   ///< By falling real part.
    std::vector<double> vectors;  ///< One after another, of unit length and either sign.
};

class Call {
public:
    explicit Call(const muxflow_call& raw)
        : raw_(&raw),
          network_(*raw.network),
          step_(service<muxflow_step_service>(MUXFLOW_STEP_SERVICE)),
          results_(service<muxflow_result_service>(MUXFLOW_RESULT_SERVICE)),
          networks_(service<muxflow_network_service>(MUXFLOW_NETWORK_SERVICE)),
          threads_(service<muxflow_thread_service>(MUXFLOW_THREAD_SERVICE)),
          algebra_(service<muxflow_algebra_service>(MUXFLOW_ALGEBRA_SERVICE)) {}

    // The network

    const Network& network() const { return network_; }
    Network transposed() const {
        return Network(*detail::check(networks_->transposed(raw_, raw_->network)));
    }
    /// (A + Aᵀ)/2.
    Network symmetrized() const {
        return Network(*detail::check(networks_->symmetrized(raw_, raw_->network)));
    }
    std::string node_label(Index node) const {
        return detail::check(networks_->node_label(raw_, node));
    }
    std::string layer_label(Index layer) const {
        return detail::check(networks_->layer_label(raw_, layer));
    }

    // Parameters. T is bool, std::int64_t, double, std::string_view, std::span<const double>,
    // std::span<const Index> (nodes or layers) or InputTable, as declared.

    /// A parameter that may be left out.
    template <class T>
    std::optional<T> find(const char* name) const {
        const muxflow_value& value = *detail::check(step_->param(raw_, name));
        if (value.type == 0) return std::nullopt;
        if constexpr (std::is_same_v<T, bool>) {
            if (value.type == MUXFLOW_PARAM_BOOLEAN) return value.integer != 0;
        } else if constexpr (std::is_same_v<T, std::int64_t>) {
            if (value.type == MUXFLOW_PARAM_INTEGER) return value.integer;
        } else if constexpr (std::is_same_v<T, double>) {
            if (value.type == MUXFLOW_PARAM_REAL) return value.real;
        } else if constexpr (std::is_same_v<T, std::string_view>) {
            if (value.type == MUXFLOW_PARAM_TEXT) return value.text;
        } else if constexpr (std::is_same_v<T, std::span<const double>>) {
            if (value.type == MUXFLOW_PARAM_REALS) return T(value.reals, value.count);
        } else if constexpr (std::is_same_v<T, std::span<const Index>>) {
            if (value.type == MUXFLOW_PARAM_NODES || value.type == MUXFLOW_PARAM_LAYERS)
                return T(value.indices, value.count);
        } else {
            static_assert(std::is_same_v<T, InputTable>, "not a type of parameter");
            if (value.type == MUXFLOW_PARAM_TABLE) return InputTable(*value.table);
        }
        throw Error(std::string("the plugin reads '") + name +
                    "' as another type than it declares");
    }

    /// A parameter that is required or has a default.
    template <class T>
    T get(const char* name) const {
        if (const auto value = find<T>(name)) return *value;
        throw Error(std::string("the parameter '") + name + "' is needed here; set it");
    }

    // Results

    ResultTable table(const char* name) const { return {*raw_, *results_, name}; }

    /// A table declared with Rows::custom. Call this once.
    ResultTable table(const char* name, std::size_t rows) const {
        detail::check(results_->set_rows(raw_, name, rows));
        return table(name);
    }

    // The step

    std::uint64_t seed() const {
        std::uint64_t value = 0;
        detail::check(step_->seed(raw_, &value));
        return value;
    }
    void warn(const std::string& message) const { step_->warn(raw_, message.c_str()); }
    void progress(double share) const { step_->progress(raw_, share); }
    /// Unwinds the op after Ctrl-C. The loops and products below check by themselves.
    void keep_going() const { detail::check(step_->keep_going(raw_)); }
    void require_memory(double bytes, const std::string& what, const std::string& cure) const {
        detail::check(step_->require_memory(raw_, bytes, what.c_str(), cure.c_str()));
    }

    // Threads. Blocks depend on `grain` alone, so results do not depend on the number of threads.

    /// Calls body(begin, end) for each block of 0..count-1.
    template <class Body>
    void for_blocks(std::size_t count, std::size_t grain, Body body) const {
        detail::Callback callback(body);
        const auto entry = [](void* data, std::uint64_t begin, std::uint64_t end) {
            return decltype(callback)::invoke(data, begin, begin, end);
        };
        callback.finish(threads_->for_blocks(raw_, count, grain, entry, &callback));
    }

    /// Calls body(i) for each i below count.
    template <class Integer, class Body>
    void for_each(Integer count, std::size_t grain, Body body) const {
        for_blocks(count, grain, [&](std::size_t begin, std::size_t end) {
            for (std::size_t i = begin; i < end; ++i) body(static_cast<Integer>(i));
        });
    }

    /// The sum of term(i) for each i below count.
    template <class Integer, class Term>
    double sum(Integer count, std::size_t grain, Term term) const {
        auto body = [&](std::size_t begin, std::size_t end, double* sums) {
            double partial = 0;
            for (std::size_t i = begin; i < end; ++i) partial += term(static_cast<Integer>(i));
            *sums = partial;
        };
        detail::Callback callback(body);
        const auto entry = [](void* data, std::uint64_t begin, std::uint64_t end, double* sums) {
            return decltype(callback)::invoke(data, begin, begin, end, sums);
        };
        double total = 0;
        callback.finish(threads_->sum_blocks(raw_, count, grain, entry, &callback, 1, &total));
        return total;
    }

    /// The value of body(begin, end) for each block, in order: the first half of any reduction.
    template <class Body>
    auto map_blocks(std::size_t count, std::size_t grain, Body body) const {
        using Value = decltype(body(count, count));
        static_assert(!std::is_same_v<Value, bool>, "threads cannot share a vector<bool>");
        std::vector<Value> values((count + grain - 1) / grain);
        for_blocks(count, grain, [&](std::size_t begin, std::size_t end) {
            values[begin / grain] = body(begin, end);
        });
        return values;
    }

    std::size_t workers() const { return threads_->workers(raw_); }
    std::size_t worker() const { return threads_->worker(raw_); }

    // Algebra

    /// y = A x, where A is the supra-adjacency matrix of network(), transposed() or symmetrized().
    void multiply(const Network& matrix, std::span<const double> x, std::span<double> y) const {
        check_lengths(matrix, x, y);
        detail::check(algebra_->multiply(raw_, &matrix.raw(), x.data(), y.data()));
    }

    /// y = Aᵀ x, without building the transposed network.
    void multiply_transposed(const Network& matrix, std::span<const double> x,
                             std::span<double> y) const {
        check_lengths(matrix, x, y);
        detail::check(algebra_->multiply_transposed(raw_, &matrix.raw(), x.data(), y.data()));
    }

    /// The eigenpairs of largest real part of the operator apply(x, y), which takes two spans.
    template <class Apply>
    Eigenpairs eigenpairs(const EigenRequest& request, Apply apply) const {
        const std::size_t dimension = request.start.size();
        auto body = [&](const double* x, double* y) {
            apply(std::span(x, dimension), std::span(y, dimension));
        };
        detail::Callback callback(body);
        const muxflow_eigen_problem problem{
            .size = sizeof(muxflow_eigen_problem),
            .symmetric = request.symmetric ? 1U : 0U,
            .count = request.count,
            .dimension = dimension,
            .max_products = request.max_products,
            .tolerance = request.tolerance,
            .start = request.start.data(),
            .apply = [](void* data, const double* x,
                        double* y) { return decltype(callback)::invoke(data, 0, x, y); },
            .data = &callback};
        Eigenpairs pairs;
        pairs.values.resize(request.count);
        pairs.vectors.resize(request.count * dimension);
        muxflow_eigen_result result{sizeof(muxflow_eigen_result), 0, 0, pairs.values.data(),
                                    pairs.vectors.data()};
        callback.finish(algebra_->eigenpairs(raw_, &problem, &result));
        pairs.converged = result.converged != 0;
        pairs.products = result.products;
        return pairs;
    }

    /// The services that this wrapper needs from a host.
    static constexpr std::array<const char*, 5> services{
        MUXFLOW_STEP_SERVICE, MUXFLOW_RESULT_SERVICE, MUXFLOW_NETWORK_SERVICE,
        MUXFLOW_THREAD_SERVICE, MUXFLOW_ALGEBRA_SERVICE};

private:
    static void check_lengths(const Network& matrix, std::span<const double> x,
                              std::span<double> y) {
        if (x.size() != matrix.replicas() || y.size() != x.size())
            throw Error("the plugin multiplies vectors of the wrong length");
    }

    template <class Service>
    const Service* service(const char* name) const {
        return static_cast<const Service*>(raw_->service(name));
    }

    const muxflow_call* raw_;
    Network network_;
    const muxflow_step_service* step_;
    const muxflow_result_service* results_;
    const muxflow_network_service* networks_;
    const muxflow_thread_service* threads_;
    const muxflow_algebra_service* algebra_;
};

/// Scratch space for the bodies of one loop: one T for each worker, made when first needed.
template <class T>
class PerWorker {
public:
    explicit PerWorker(const Call& call) : call_(&call), slots_(call.workers()) {}

    /// The calling worker's T. The arguments construct it on the first call.
    template <class... Args>
    T& local(Args&&... args) {
        std::optional<T>& slot = slots_[call_->worker()].value;
        if (!slot) slot.emplace(std::forward<Args>(args)...);
        return *slot;
    }

    /// Which worker ran which block varies: merge only what is exact in any order, like counts.
    template <class Visit>
    void for_each(Visit visit) {
        for (Slot& slot : slots_) {
            if (slot.value) visit(*slot.value);
        }
    }

private:
    struct alignas(64) Slot {  // a cache line of its own
        std::optional<T> value;
    };
    const Call* call_;
    std::vector<Slot> slots_;
};

}  // namespace muxflow
