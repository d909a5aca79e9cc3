// Panels are a second layout of a matrix whose blocks are dense, as correlations are. A panel holds
// eight rows, column by column and zeros included. So a product reads no indices, and of a
// symmetric matrix only half: a third of the bytes that rows take.
#pragma once

#include <optional>

#include "data/network/csr.hpp"

namespace muxflow::host {

class Panels {
public:
    /// Returns nothing where rows serve as well, or memory is short.
    static std::optional<Panels> if_worthwhile(const Csr& csr, bool symmetric);

    Panels(const Csr& csr, bool symmetric);

    /// Computes y = A x, or y = Aᵀ x. Each y[r] adds its terms by rising index, so the bytes are
    /// those that rows would give.
    void multiply(const double* x, double* y, bool transposed) const;

private:
    /// A symmetric panel starts at its own diagonal.
    std::size_t first_column(std::size_t first_row) const { return symmetric_ ? first_row : 0; }
    void multiply_block(const double* values, const double* x, double* y, bool transposed) const;

    std::size_t blocks_;
    std::size_t width_;
    bool symmetric_;
    std::size_t block_size_ = 0;
    Buffer<double> values_;
};

}  // namespace muxflow::host
