// ARPACK-NG finds the leading eigenpairs of an operator.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

namespace muxflow::host {

struct EigenProblem {
    std::function<void(const double* x, double* y)> apply;
    std::span<const double> start;
    bool symmetric = false;
    std::size_t count = 1;  ///< Only a symmetric problem may ask for more than 1.
    double tolerance = 1e-12;
    std::uint64_t max_products = 10'000;
};

struct EigenOutcome {
    bool converged = false;
    std::uint64_t products = 0;
};

/// Writes the `count` eigenvalues of largest real part, falling, and their unit vectors, one after
/// another. A complex leading value counts as not converged. Several threads may call this at once.
EigenOutcome leading_eigenpairs(const EigenProblem& problem, double* values, double* vectors);

/// OpenBLAS's own threads would fight the pool and change the last bits of results.
void keep_blas_on_one_thread();

/// OpenBLAS starts its threads when it is loaded, and they spin for a tenth of a second. Only the
/// owner of the process may end them, before any work begins.
void end_blas_threads();

/// Returns OpenBLAS's version, and the processor that it chose its kernels for. Both decide low
/// bits.
std::string blas_description();

}  // namespace muxflow::host
