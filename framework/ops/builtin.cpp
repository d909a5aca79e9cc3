#include "ops/builtin.hpp"

namespace muxflow::host {

Catalogue builtin_catalogue() {
    Catalogue catalogue;
    for (const auto list : {load_ops, transform_ops, export_ops, report_ops})
        std::ranges::move(list(), std::back_inserter(catalogue.ops));
    return catalogue;
}

}  // namespace muxflow::host
