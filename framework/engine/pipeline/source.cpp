#include "engine/pipeline/source.hpp"

#include <algorithm>

#include "base/numbers.hpp"
#include "io/text/encoding.hpp"

namespace muxflow::host {
namespace {

std::string_view line_of(std::string_view text, std::uint32_t number) {
    for (; number > 1; --number) {
        const std::size_t end = text.find('\n');
        text.remove_prefix(end == std::string_view::npos ? text.size() : end + 1);
    }
    return text.substr(0, text.find_first_of("\r\n"));
}

std::string show_diagnostic(const Source& source, const Diagnostic& diagnostic) {
    constexpr std::size_t width = 160;
    const auto [line, column] = diagnostic.where;
    if (line == 0) return fmt::format("{}: error: {}\n", source.path.string(), diagnostic.message);
    std::string text =
        fmt::format("{}:{}:{}: error: {}\n{:5} | {}\n", source.path.string(), line, column,
                    diagnostic.message, line, printable(line_of(source.text, line), width));
    if (column > 0 && column <= width) text += fmt::format("      | {:>{}}\n", '^', column);
    return text;
}

std::string show_diagnostics(const Source& source, Diagnostics diagnostics) {
    constexpr std::size_t most = 100;
    std::ranges::stable_sort(diagnostics, std::less{}, &Diagnostic::where);
    std::string text;
    for (const Diagnostic& diagnostic :
         std::span(diagnostics).first(std::min(diagnostics.size(), most)))
        text += show_diagnostic(source, diagnostic);
    return text + fmt::format("{}{}; nothing was run", counted(diagnostics.size(), "fault"),
                              diagnostics.size() > most
                                  ? fmt::format(", of which the first {} are shown", most)
                                  : "");
}

}  // namespace

Source read_source(const std::filesystem::path& path) {
    constexpr std::size_t largest = std::size_t{1} << 20;
    try {
        const Bytes bytes = Bytes::of_file(path, largest);
        if (bytes.view().size() > largest)
            throw Error(
                "{} is larger than 1 MiB, the limit for a pipeline file; data belongs in a file "
                "that a load step names",
                path.string());
        screen_text(bytes.view(), path.string());
        const Decoded decoded = decode_text(bytes, path.string());
        std::string text(decoded.text.view());
        if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
        return {path, std::move(text),
                decoded.warning.empty()
                    ? ""
                    : path.string() + " is not UTF-8, so it was read as Windows-1252"};
    } catch (const Error& error) {
        throw UsageError("{}", error.what());
    }
}

PipelineError::PipelineError(const Source& source, Diagnostics diagnostics)
    : UsageError("{}", show_diagnostics(source, std::move(diagnostics))) {}

}  // namespace muxflow::host
