#include "data/network/adjacency.hpp"

#include "base/lazy.hpp"

namespace muxflow::host {

struct Adjacency::Forms {
    Csr original;
    bool symmetric = false;
    Lazy<Csr> transposed;
    Lazy<Adjacency> symmetrized;
    Lazy<std::optional<Tiles>> tiles;
    Lazy<std::optional<Panels>> panels;
};

Adjacency::Adjacency(Csr csr, bool symmetric) {
    const auto forms = std::make_shared<Forms>();
    forms->symmetric = symmetric || csr.entries() == 0;
    forms->original = std::move(csr);
    forms_ = forms;
    csr_ = &forms->original;
}

Adjacency Adjacency::transposed() const {
    Adjacency other = *this;
    other.csr_ = &forms_->original;
    if (!forms_->symmetric && csr_ == &forms_->original) {
        other.csr_ = &forms_->transposed.get([&] { return transpose(*csr_); });
    }
    return other;
}

const Tiles* Adjacency::tiles() const {
    const std::optional<Tiles>& tiles = forms_->tiles.get(
        [&] { return Tiles::if_worthwhile(forms_->original, forms_->symmetric); });
    return tiles ? &*tiles : nullptr;
}

const Panels* Adjacency::panels() const {
    const std::optional<Panels>& panels = forms_->panels.get(
        [&] { return Panels::if_worthwhile(forms_->original, forms_->symmetric); });
    return panels ? &*panels : nullptr;
}

bool Adjacency::is_transposed() const {
    return csr_ != &forms_->original;
}

Adjacency Adjacency::symmetrized() const {
    if (forms_->symmetric) return *this;
    return forms_->symmetrized.get([&] {
        const auto mean = [](Index /*row*/, double a, double b) {
            return a == b ? a : a / 2 + b / 2;
        };
        return Adjacency(merge(csr(), transposed().csr(), mean), true);
    });
}

}  // namespace muxflow::host
