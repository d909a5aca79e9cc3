// An Adjacency is a shared, immutable matrix together with the forms derived from it.
#pragma once

#include <memory>

#include "data/network/csr.hpp"
#include "data/network/panels.hpp"
#include "data/network/tiles.hpp"

namespace muxflow::host {

/// Copies share everything, so a derived form is built once however many steps ask for it.
class Adjacency {
public:
    Adjacency() = default;
    Adjacency(Csr csr, bool symmetric);

    const Csr& csr() const { return *csr_; }
    Adjacency transposed() const;
    /// Returns (A + Aᵀ)/2.
    Adjacency symmetrized() const;

    /// Returns the tiles of the matrix as it was made, or null if they are not worth having.
    const Tiles* tiles() const;
    const Panels* panels() const;
    /// Tells whether this is the transpose of the matrix as it was made.
    bool is_transposed() const;

private:
    struct Forms;
    std::shared_ptr<const Forms> forms_;
    const Csr* csr_ = nullptr;  ///< This points to one of the forms.
};

}  // namespace muxflow::host
