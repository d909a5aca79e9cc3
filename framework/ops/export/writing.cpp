#include "ops/export/writing.hpp"

#include "base/parallel.hpp"

namespace muxflow::host {

void write_items(OutputFile& file, std::size_t count,
                 const std::function<void(std::size_t, std::string&)>& append) {
    constexpr std::size_t grain = 4096;
    Names batch(4 * worker_count());
    for (std::size_t first = 0; first < count; first += grain * batch.size()) {
        for_blocks(std::min(grain * batch.size(), count - first), grain,
                   [&](std::size_t begin, std::size_t end) {
                       std::string text;
                       for (std::size_t item = begin; item < end; ++item)
                           append(first + item, text);
                       batch[begin / grain] = std::move(text);
                   });
        for (std::string& text : batch) file.write(std::exchange(text, {}));
    }
}

ArcList::ArcList(const Network& network)
    : network_(network.with_listed_coupling()),
      directed_(network_.metadata().any_layer_directed() ||
                (network_.metadata().interlayer_directed && network_.interlayer().entries() > 0)) {}

}  // namespace muxflow::host
