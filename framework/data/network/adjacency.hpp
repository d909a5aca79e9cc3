// A shared, immutable matrix together with the forms derived from it.
#pragma once

#include <memory>

#include "data/network/csr.hpp"
#include "data/network/tiles.hpp"

namespace muxflow::host {

/// Copies share everything, so a derived form is built once however many steps ask for it.
class Adjacency {
public:
    Adjacency() = default;
    Adjacency(Csr csr, bool symmetric);

    const Csr& csr() const { return *csr_; }
    Adjacency transposed() const;
    /// (A + Aᵀ)/2.
    Adjacency symmetrized() const;

    /// Of the matrix as it was made, if it is worth having them.
    const Tiles* tiles() const;
    /// Whether this is the transpose of that matrix.
    bool is_transposed() const;

private:
    struct Forms;
    std::shared_ptr<const Forms> forms_;
    const Csr* csr_ = nullptr;  ///< One of the forms.
};

}  // namespace muxflow::host
