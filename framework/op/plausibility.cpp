#include "op/plausibility.hpp"

#include "base/numbers.hpp"

namespace muxflow::host {
namespace {

constexpr std::size_t fewest_times = 5;

bool is_unix_time(double number) {
    return span_unix_times(number, number);
}

}  // namespace

bool span_unix_times(double least, double most) {
    const auto within = [&](double unit) { return least >= 6.3e8 * unit && most <= 2.21e9 * unit; };
    return within(1) || within(1000);
}

void warn_if_weights_are_times(const std::vector<EdgeBatch>& batches, Context& context) {
    std::size_t count = 0;
    double least = HUGE_VAL;
    double most = 0;
    for (const EdgeBatch& batch : batches) {
        for (std::size_t k = 0; k < batch.edges().size(); ++k, ++count) {
            least = std::min(least, batch.weight(k));
            most = std::max(most, batch.weight(k));
            if (!span_unix_times(least, most)) return;
        }
    }
    if (count >= fewest_times && least < most)
        context.warn(
            fmt::format("all weights look like Unix times, such as {:.0f}; if they are, give their "
                        "column the role time and set 'window'",
                        least));
}

void warn_if_nodes_are_times(const std::vector<EdgeBatch>& batches, const Names& nodes,
                             Context& context) {
    const auto is_time = [&](Index node) {
        return is_unix_time(parse_real(nodes[node]).value_or(0));
    };
    std::size_t count = 0;
    std::optional<ListedEdge> first;
    for (const EdgeBatch& batch : batches) {
        for (const ListedEdge& edge : batch.edges()) {
            first = first.value_or(edge);
            if (is_time(edge.source) == is_time(edge.target) ||
                is_time(edge.source) != is_time(first->source))
                return;
            ++count;
        }
    }
    if (first && count >= fewest_times)
        context.warn(
            fmt::format("all {} look like Unix times, such as {}; if they are, give their column "
                        "the role time and set 'window'",
                        is_time(first->source) ? "sources" : "targets",
                        nodes[is_time(first->source) ? first->source : first->target]));
}

void warn_if_layers_are_tiny(const Network& network, bool are_windows, Context& context) {
    constexpr Index many_layers = 500;
    if (network.layers() < many_layers) return;
    std::size_t tiny = 0;
    for (Index layer = 0; layer < network.layers(); ++layer)
        tiny += network.intralayer_count(layer) <= 2 ? 1 : 0;
    if (3 * tiny < 2 * std::size_t{network.layers()}) return;
    context.warn(fmt::format("{} of the {} hold two edges or fewer; {}", format_count(tiny),
                             counted(network.layers(), "layer"),
                             are_windows ? "set a larger 'window'"
                                         : "check that the column of layers is the right one, and "
                                           "give times the role time with a 'window'"));
}

}  // namespace muxflow::host
