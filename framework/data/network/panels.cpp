#include "data/network/panels.hpp"

#include <algorithm>
#include <array>

#include "base/parallel.hpp"
#include "base/process/machine.hpp"

namespace muxflow::host {
namespace {

constexpr std::size_t panel_height = 8;
using PanelColumn = std::array<double, panel_height>;

/// Goes over columns first..last-1 of a panel, and returns where its values go on. `sums` gains
/// each row's product with x, and y each column's product with `own`, the x of the panel's rows.
template <bool Rows, bool Columns>
const double* sweep_panel(const double* values, std::size_t first, std::size_t last,
                          const double* x, PanelColumn own, PanelColumn& sums, double* y) {
    PanelColumn rows = sums;
    for (std::size_t column = first; column < last; ++column, values += panel_height) {
        __builtin_prefetch(values + 32 * panel_height);
        if constexpr (Rows) {
#pragma GCC unroll 8
            for (std::size_t k = 0; k < panel_height; ++k) rows[k] += values[k] * x[column];
        }
        if constexpr (Columns) {
            double sum = y[column];
#pragma GCC unroll 8
            for (std::size_t k = 0; k < panel_height; ++k) sum += values[k] * own[k];
            y[column] = sum;
        }
    }
    sums = rows;
    return values;
}

}  // namespace

std::optional<Panels> Panels::if_worthwhile(const Csr& csr, bool symmetric) {
    const double cells = static_cast<double>(csr.rows()) * csr.width / (symmetric ? 2 : 1);
    const double row_bytes = static_cast<double>(csr.entries()) * (csr.weighted() ? 12 : 6);
    // A block is one task, so a few large ones would leave most threads idle.
    const bool keeps_threads_busy = 3 * std::size_t{csr.rows() / csr.width} >= worker_count();
    if (csr.width < 4 * panel_height || 8 * cells > row_bytes || !keeps_threads_busy ||
        !memory_allows(12 * cells))
        return std::nullopt;
    return Panels(csr, symmetric);
}

Panels::Panels(const Csr& csr, bool symmetric)
    : blocks_(csr.rows() / csr.width), width_(csr.width), symmetric_(symmetric) {
    for (std::size_t top = 0; top < width_; top += panel_height)
        block_size_ += (width_ - first_column(top)) * panel_height;
    values_ = Buffer<double>(blocks_ * block_size_);
    for_each_task(blocks_, [&](std::size_t block) {
        double* panel = values_.data() + block * block_size_;
        for (std::size_t top = 0; top < width_; top += panel_height) {
            const std::size_t first = first_column(top);
            for (std::size_t k = 0; k < std::min(panel_height, width_ - top); ++k) {
                const std::uint64_t* offsets = &csr.offsets[block * width_ + top + k];
                const Index* targets = csr.targets.data();
                const Index* end = targets + offsets[1];
                for (const Index* at = std::lower_bound(targets + offsets[0], end, first); at < end;
                     ++at)
                    panel[(*at - first) * panel_height + k] = csr.weight(at - targets);
            }
            panel += (width_ - first) * panel_height;
        }
    });
}

void Panels::multiply_block(const double* values, const double* x, double* y,
                            bool transposed) const {
    std::fill_n(y, width_, 0.0);
    for (std::size_t top = 0; top < width_; top += panel_height) {
        const std::size_t height = std::min(panel_height, width_ - top);
        PanelColumn own{};
        PanelColumn sums{};
        std::copy_n(x + top, height, own.begin());
        if (transposed && !symmetric_) {
            values = sweep_panel<false, true>(values, 0, width_, x, own, sums, y);
            continue;
        }
        std::copy_n(y + top, height, sums.begin());
        const std::size_t mirrored = symmetric_ ? top + height : width_;
        values = sweep_panel<true, false>(values, first_column(top), mirrored, x, own, sums, y);
        values = sweep_panel<true, true>(values, mirrored, width_, x, own, sums, y);
        std::copy_n(sums.begin(), height, y + top);
    }
}

void Panels::multiply(const double* x, double* y, bool transposed) const {
    for_each_task(blocks_, [&](std::size_t block) {
        multiply_block(values_.data() + block * block_size_, x + block * width_, y + block * width_,
                       transposed);
    });
}

}  // namespace muxflow::host
