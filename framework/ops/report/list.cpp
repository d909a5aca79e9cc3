// Lists the exports that draw.
#include "ops/builtin.hpp"

namespace muxflow::host {

std::vector<Op> report_ops() {
    // clang-format off
    return {
        BUILTIN_OP(figure_op),
        BUILTIN_OP(report_op),
    };
    // clang-format on
}

}  // namespace muxflow::host
