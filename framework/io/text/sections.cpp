#include "io/text/sections.hpp"

namespace muxflow::host {

std::vector<Section> split_sections(const TextFile& file, char marker, Dialect dialect) {
    const std::string_view text = file.text();
    std::vector<Section> sections{{"", 0, {file, dialect, 0, text.size()}}};
    for (std::size_t at = text.find(marker); at != std::string_view::npos;
         at = text.find(marker, at + 1)) {
        const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
        if (before != std::string_view::npos && text[before] != '\n' && text[before] != '\r')
            continue;
        const std::size_t end = std::min(text.find_first_of("\r\n", at), text.size());
        const std::string_view title = text.substr(at + 1, end - at - 1);
        sections.back().rows.end = before + 1;
        sections.push_back({lowercase(trim(title.substr(0, title.find_last_not_of(",; \t") + 1))),
                            at,
                            {file, dialect, end, text.size()}});
        at = end;
    }
    return sections;
}

bool has_section(const TextFile& file, char marker, const Names& titles) {
    return std::ranges::any_of(split_sections(file, marker, {}), [&](const Section& section) {
        return contains(titles, section.title.substr(0, section.title.find_first_of(" \t:")));
    });
}

}  // namespace muxflow::host
