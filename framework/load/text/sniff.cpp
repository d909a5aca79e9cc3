#include "load/text/sniff.hpp"

#include <algorithm>

namespace muxflow::host {
namespace {

/// How many of the first rows have as many fields as the very first; 0 if that has only one.
std::size_t agreeing_rows(const TextFile& file, Dialect dialect) {
    constexpr int sample = 100;
    RowReader reader(file, dialect);
    std::size_t agreeing = 0;
    try {
        if (!reader.next() || reader.size() < 2) return 0;
        const std::size_t width = reader.size();
        ++agreeing;
        for (int row = 1; row < sample && reader.next(); ++row)
            agreeing += reader.size() == width ? 1 : 0;
    } catch (const TextError&) {
        return agreeing;  // a fault with the right delimiter is met again, and reported, later
    }
    return agreeing;
}

/// "1 2 0,5" is three numbers, not the two names "1 2" and "5".
bool starts_with_spaced_numbers(const TextFile& file) {
    const auto is_number = [](std::string_view field) {
        return field.find_first_not_of("0123456789.,") == std::string_view::npos &&
               !field.starts_with(',') && !field.ends_with(',');
    };
    const std::string_view line = file.text().substr(0, file.text().find_first_of("\r\n"));
    if (line.find_first_of("\t\"") != std::string_view::npos) return false;
    RowReader reader(file, {' '});
    return reader.next(1) && reader.size() > 1 && std::ranges::all_of(reader.fields(), is_number);
}

}  // namespace

ParamSpec delimiter_param() {
    return choice_param("delimiter",
                        "What separates the fields. A space stands for any run of spaces and tabs.",
                        {"auto", ",", ";", "\t", " ", "|"});
}

Dialect sniff_dialect(const TextFile& file) {
    if (starts_with_spaced_numbers(file)) return {' '};
    Dialect best;
    std::size_t most = 0;
    for (const char delimiter : {'\t', ';', ',', ' '}) {
        const std::size_t agreeing = agreeing_rows(file, {delimiter});
        // Spaces also stand within names and after commas, so they must fit much better.
        const bool better = delimiter == ' ' && best.delimiter != '\t'
                                ? agreeing > 2 * most + (most > 0 ? 2 : 0)
                                : agreeing > most;
        if (!better) continue;
        best = {delimiter};
        most = agreeing;
    }
    return best;
}

Dialect choose_dialect(const TextFile& file, const Params& params) {
    const std::string& chosen = params.text("delimiter");
    return chosen == "auto" ? sniff_dialect(file) : Dialect{chosen.front()};
}

}  // namespace muxflow::host
