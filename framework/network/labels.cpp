#include "network/labels.hpp"

namespace muxflow::host {

Labels numbered_labels(Index count) {
    Names names(count);
    for (Index i = 0; i < count; ++i) names[i] = std::to_string(i);
    return make_labels(std::move(names));
}

LabelIndex::LabelIndex(const Names& names) {
    positions_.reserve(names.size());
    for (Index i = 0; i < names.size(); ++i) positions_.emplace(names[i], i);
}

Index LabelIndex::find(std::string_view label) const {
    const auto found = positions_.find(label);
    return found == positions_.end() ? no_index : found->second;
}

Index LabelCollector::add(std::string_view label) {
    if (const auto found = positions_.find(label); found != positions_.end()) return found->second;
    const auto position = static_cast<Index>(names_.size());
    positions_.emplace(names_.emplace_back(label), position);
    return position;
}

}  // namespace muxflow::host
