#include "engine/record/difference.hpp"

#include <cmath>

#include "base/numbers.hpp"
#include "io/paths.hpp"
#include "io/text/row_reader.hpp"
#include "io/zip.hpp"

namespace muxflow::host {
namespace {

class DifferenceTally {
public:
    /// `place()` is asked only for the few that are shown.
    template <class Coordinates>
    void compare(std::string_view stored, std::string_view fresh, Coordinates place) {
        ++compared_;
        if (stored == fresh) return;
        const auto example = [&] {
            return Example{place(), printable(stored, 40), printable(fresh, 40)};
        };
        const auto a = parse_real(stored);
        const auto b = parse_real(fresh);
        if (!a || !b) {
            if (texts_++ == 0) first_text_ = example();
            return;
        }
        const double gap = std::abs(*a - *b);
        if (numbers_++ == 0 || gap > largest_) {
            largest_ = gap;
            largest_number_ = example();
        }
        if (gap > 0) relative_ = std::max(relative_, gap / std::max(std::abs(*a), std::abs(*b)));
    }

    /// `name(place)` says where that is.
    template <class Name>
    Names findings(std::string_view unit, Name name) const {
        const auto shown = [&](const Example& example) {
            return fmt::format("{}: '{}' is stored, and '{}' comes now", name(example.place),
                               example.stored, example.fresh);
        };
        Names found;
        if (numbers_ > 0)
            found.push_back(
                fmt::format("other numbers in {} of {}, by up to {:.3g} and relatively {:.3g} ({})",
                            format_count(numbers_), counted(compared_, unit), largest_, relative_,
                            shown(largest_number_)));
        if (texts_ > 0)
            found.push_back(
                fmt::format("other text in {} ({})", counted(texts_, unit), shown(first_text_)));
        return found;
    }

    struct Coordinates {
        std::size_t offset = 0;
        std::size_t column = 0;
    };

private:
    struct Example {
        Coordinates place;
        std::string stored;
        std::string fresh;
    };
    std::size_t compared_ = 0;
    std::size_t numbers_ = 0;
    std::size_t texts_ = 0;
    double largest_ = 0;
    double relative_ = 0;
    Example largest_number_;
    Example first_text_;
};

using DifferencePlace = DifferenceTally::Coordinates;

Names table_differences(const TextFile& stored_file, const TextFile& fresh_file, char delimiter) {
    RowReader stored(stored_file, {delimiter});
    RowReader fresh(fresh_file, {delimiter});
    const Names stored_columns = stored.next() ? stored.names() : Names{};
    const Names columns = fresh.next() ? fresh.names() : Names{};
    DifferenceTally tally;
    std::size_t stored_rows = 0;
    std::size_t fresh_rows = 0;
    for (bool more = true; more;) {
        const bool has_stored = stored.next();
        const bool has_fresh = fresh.next();
        stored_rows += has_stored ? 1 : 0;
        fresh_rows += has_fresh ? 1 : 0;
        more = has_stored || has_fresh;
        for (std::size_t k = 0; has_stored && has_fresh && k < columns.size(); ++k) {
            const std::size_t there =
                std::ranges::find(stored_columns, columns[k]) - stored_columns.begin();
            if (there < std::min(stored.size(), stored_columns.size()) && k < fresh.size())
                tally.compare(stored[there], fresh[k], [&] {
                    return DifferencePlace{stored.row_start(), k};
                });
        }
    }
    Names found = tally.findings("cell", [&](DifferencePlace place) {
        return fmt::format("line {}, column {}", stored_file.line_at(place.offset),
                           printable(columns[place.column]));
    });
    if (stored_columns != columns)
        found.push_back(fmt::format("the columns {} are stored, and {} come now",
                                    list_of(stored_columns, "and"), list_of(columns, "and")));
    if (stored_rows != fresh_rows)
        found.push_back(fmt::format("{} stored, and {} now", counted(stored_rows, "row"),
                                    format_count(fresh_rows)));
    return found;
}

std::string_view next_word(std::string_view& text) {
    constexpr std::string_view separators = " \r\n,:=<>{}[]\"";
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(separators)));
    const std::string_view word = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(word.size());
    return word;
}

Names word_differences(std::string_view stored, std::string_view fresh) {
    DifferenceTally tally;
    for (std::string_view rest = stored; !rest.empty() || !fresh.empty();)
        tally.compare(next_word(rest), next_word(fresh),
                      [&] { return DifferencePlace{stored.size() - rest.size()}; });
    return tally.findings("word", [&](DifferencePlace place) {
        return fmt::format("line {}", line_number(stored, place.offset));
    });
}

std::string byte_difference(std::string_view stored, std::string_view fresh) {
    if (stored.size() != fresh.size())
        return fmt::format("{} stored, and {} now", counted(stored.size(), "byte"),
                           format_count(fresh.size()));
    std::size_t count = 0;
    for (std::size_t i = 0; i < stored.size(); ++i) count += stored[i] != fresh[i] ? 1 : 0;
    return fmt::format("{} of {} differ", format_count(count), counted(stored.size(), "byte"));
}

}  // namespace

std::string describe_difference(const std::filesystem::path& stored,
                                const std::filesystem::path& fresh) {
    const TextFile a({stored.string(), Bytes::of_file(stored)});
    const TextFile b({fresh.string(), Bytes::of_file(fresh)});
    const std::string extension = lowercase_extension(stored);
    Names found;
    try {
        if (extension == ".csv" || extension == ".tsv") {
            found = table_differences(a, b, extension == ".csv" ? ',' : '\t');
        } else if (b.text().find('\0') == std::string_view::npos) {
            found = word_differences(a.text(), b.text());
        }
    } catch (const TextError&) {
        // The stored file is no table any more, so only its bytes can be compared.
    }
    return found.empty() ? byte_difference(a.text(), b.text()) : join(found, "; ");
}

bool are_equal_archives(const std::filesystem::path& stored,
                        const std::filesystem::path& fresh) try {
    const auto contents = [](const std::filesystem::path& path) {
        const ZipArchive archive({path.string(), Bytes::of_file(path)});
        Names names_and_hashes;
        for (const std::string& member : archive.members()) {
            Sha256 hash;
            archive.read(member, [&](std::string_view piece) { hash.add(piece); });
            names_and_hashes.push_back(hash.finish() + member);
        }
        return names_and_hashes;
    };
    return is_zip(Bytes::of_file(stored).view()) && contents(stored) == contents(fresh);
} catch (const Error&) {
    return false;
}

}  // namespace muxflow::host
