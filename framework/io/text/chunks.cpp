#include "io/text/chunks.hpp"

#include "base/interrupt.hpp"
#include "base/parallel.hpp"

namespace muxflow::host {

std::vector<std::size_t> chunk_borders(const RowRange& range, std::size_t chunk_bytes) {
    const std::string_view text = range.file.text().substr(0, range.end);
    std::vector<std::size_t> borders{range.begin};
    for (std::size_t at = range.begin + chunk_bytes; at < text.size(); at += chunk_bytes) {
        const std::size_t line_end = text.substr(at, RowReader::longest_row).find_first_of("\r\n");
        if (line_end == std::string_view::npos) break;
        at += line_end + (text.substr(at + line_end).starts_with("\r\n") ? 2 : 1);
        borders.push_back(at);
    }
    borders.push_back(range.end);
    return borders;
}

void read_chunks(const RowRange& range, const std::vector<std::size_t>& borders,
                 const std::function<void(std::size_t, RowReader&, std::size_t)>& read) {
    const auto read_from = [&](std::size_t chunk, std::size_t begin) {
        RowReader reader(range.file, range.dialect, begin);
        read(chunk, reader, borders[chunk + 1]);
        return reader.position();
    };
    std::vector<std::optional<std::size_t>> ends(borders.size() - 1);
    for_each_task(ends.size(), [&](std::size_t chunk) {
        try {
            ends[chunk] = read_from(chunk, borders[chunk]);
        } catch (const TextError&) {
            if (chunk == 0) throw;  // Only the first chunk's start is certain.
        }
    });
    std::size_t position = range.begin;
    for (std::size_t chunk = 0; chunk < ends.size(); ++chunk) {
        throw_if_interrupted();
        position =
            position == borders[chunk] && ends[chunk] ? *ends[chunk] : read_from(chunk, position);
    }
}

}  // namespace muxflow::host
