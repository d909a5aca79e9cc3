#include "export/writing.hpp"

#include "support/parallel.hpp"

namespace muxflow::host {

void write_items(OutputFile& file, std::size_t count,
                 const std::function<void(std::size_t, std::string&)>& append) {
    constexpr std::size_t grain = 4096;
    Names wave(4 * worker_count());
    for (std::size_t first = 0; first < count; first += grain * wave.size()) {
        for_blocks(std::min(grain * wave.size(), count - first), grain,
                   [&](std::size_t begin, std::size_t end) {
                       std::string text;
                       for (std::size_t item = begin; item < end; ++item)
                           append(first + item, text);
                       wave[begin / grain] = std::move(text);
                   });
        for (std::string& text : wave) file.write(std::exchange(text, {}));
    }
}

ArcList::ArcList(const Network& network)
    : network_(network.with_listed_coupling()),
      directed_(network_.frame().any_layer_directed() ||
                (network_.frame().links_directed && network_.links().entries() > 0)) {}

}  // namespace muxflow::host
