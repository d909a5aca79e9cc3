// This loader reads GML (Himsolt 1997): keys with values, of which some are lists in brackets.
#include <cctype>
#include <charconv>

#include "base/unicode.hpp"
#include "ops/load/graph/loader.hpp"

namespace muxflow::host {
namespace {

std::optional<std::string> gml_entity(std::string_view name) {
    for (const auto& [known, text] :
         {std::pair{"amp", "&"}, {"quot", "\""}, {"apos", "'"}, {"lt", "<"}, {"gt", ">"}}) {
        if (name == known) return text;
    }
    if (!name.starts_with('#')) return std::nullopt;
    const bool hex = name.starts_with("#x");
    name.remove_prefix(hex ? 2 : 1);
    std::uint32_t code = 0;
    const char* last = name.data() + name.size();
    const bool valid =
        std::from_chars(std::to_address(name.begin()), last, code, hex ? 16 : 10).ptr == last &&
        code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
    return valid ? std::optional(utf8_of(code)) : std::nullopt;
}

std::string without_gml_entities(std::string_view text) {
    constexpr std::size_t longest_entity = 10;
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const std::size_t length =
            text[at] == '&' ? text.substr(at, longest_entity).find(';') : std::string_view::npos;
        const auto entity = length != std::string_view::npos
                                ? gml_entity(text.substr(at + 1, length - 1))
                                : std::nullopt;
        plain += entity ? *entity : text.substr(at, 1);
        at += entity ? length : 0;
    }
    return plain;
}

class GmlReader {
public:
    GmlReader(const TextFile& file, const GraphOptions& options)
        : file_(file), text_(file.text()), options_(options) {}

    std::deque<Graph> read() {
        for (std::string_view key = next_word(); !key.empty(); key = next_word()) {
            if (key == "]") {
                close_list();
                continue;
            }
            const std::size_t start = offset_of(key);
            if (std::isalpha(static_cast<unsigned char>(key.front())) == 0 && key.front() != '_')
                throw TextError(file_, start,
                                "expected a key, such as node or id, but found '{}'; a text with "
                                "spaces needs quotes",
                                printable(key));
            const std::string_view value = next_word();
            if (value.empty() || value == "]")
                throw TextError(file_, start, "'{}' has no value; a text with spaces needs quotes",
                                printable(key));
            value == "[" ? open_list(key)
                         : take(key, value.starts_with('"')
                                         ? without_gml_entities(value.substr(1, value.size() - 2))
                                         : std::string(value));
        }
        if (!lists_.empty())
            throw TextError(file_, offset_of(lists_.back()),
                            "this list has no closing ']'; the file may be cut short");
        return std::move(graphs_);
    }

    /// Tells whether a list named graph comes after at most a few simple values.
    bool starts_with_graph() {
        for (int pair = 0; pair < 10; ++pair) {
            const std::string_view key = next_word();
            if (next_word() == "[") return key == "graph";
        }
        return false;
    }

private:
    static constexpr std::size_t deepest_nesting = 100;

    std::size_t offset_of(std::string_view word) const {
        return static_cast<std::size_t>(word.data() - text_.data());
    }
    bool within(std::string_view element) const {
        return lists_.size() >= 2 && lists_[0] == "graph" && lists_[1] == element;
    }

    /// Returns a word, a bracket, or a text with its quotes, and nothing at the end.
    std::string_view next_word() {
        const auto is_blank = [](char c) {
            return c == ' ' || c == '\n' || c == '\t' || c == '\r';
        };
        while (at_ < text_.size() && (is_blank(text_[at_]) || text_[at_] == '#'))
            at_ = text_[at_] == '#' ? std::min(text_.find_first_of("\r\n", at_), text_.size())
                                    : at_ + 1;
        if (at_ == text_.size()) return {};
        const std::size_t start = at_++;
        if (text_[start] == '"') {
            at_ = text_.find('"', at_) + 1;
            if (at_ == 0)
                throw TextError(file_, start,
                                "this text has no closing quote; the file may be cut short");
        } else if (text_[start] != '[' && text_[start] != ']') {
            while (at_ < text_.size() && !is_blank(text_[at_]) && text_[at_] != '[' &&
                   text_[at_] != ']' && text_[at_] != '"')
                ++at_;
        }
        return text_.substr(start, at_ - start);
    }

    void open_list(std::string_view key) {
        if (lists_.size() == deepest_nesting)
            throw TextError(file_, offset_of(key),
                            "lists nest deeper than the limit of {}; check the brackets",
                            deepest_nesting);
        lists_.push_back(key);
        if (lists_.size() == 1 && key == "graph") graphs_.emplace_back(options_, "");
        if (lists_.size() == 2) attributes_.clear();
    }

    void take(std::string_view key, std::string value) {
        if (lists_.size() == 1 && lists_[0] == "graph") {
            if (key == "directed") graphs_.back().directed = value != "0";
            if (key == "name" || key == "label") graphs_.back().name = std::move(value);
        } else if (lists_.size() == 2 || (lists_.size() == 3 && within("node") &&
                                          lists_[2] == "graphics" && (key == "x" || key == "y"))) {
            attributes_.push_back({std::string(key), std::move(value)});
        }
    }

    std::string extract(std::string_view key) {
        const auto found = std::ranges::find(attributes_, key, &GraphAttribute::name);
        if (found == attributes_.end()) return "";
        std::string value = std::move(found->value);
        attributes_.erase(found);
        return value;
    }

    void close_list() {
        if (lists_.empty()) throw TextError(file_, at_ - 1, "this ']' closes no list; remove it");
        try {
            if (lists_.size() == 2 && within("node")) {
                graphs_.back().add_vertex(extract("id"), attributes_);
            } else if (lists_.size() == 2 && within("edge")) {
                const std::string source = extract("source");
                const std::string target = extract("target");
                graphs_.back().add_edge(source, target, own_direction(extract("directed")),
                                        attributes_);
            }
        } catch (const Error& error) {
            throw TextError(file_, offset_of(lists_.back()), "{}", error.what());
        }
        lists_.pop_back();
    }

    /// Gephi gives each edge a direction of its own.
    static EdgeDirection own_direction(const std::string& written) {
        if (written.empty()) return EdgeDirection::as_the_graph;
        return written == "0" ? EdgeDirection::undirected : EdgeDirection::directed;
    }

    const TextFile& file_;
    std::string_view text_;
    const GraphOptions& options_;
    std::size_t at_ = 0;
    std::vector<std::string_view> lists_;
    GraphAttributes attributes_;
    std::deque<Graph> graphs_;
};

Match recognise_gml(const FileSample& file) try {
    return GmlReader(file.text(), {}).starts_with_graph() ? Match::signature : Match::none;
} catch (const TextError&) {
    return Match::none;
}

}  // namespace

Op gml_op() {
    return graph_loader({"gml", "Reads GML, the Graph Modelling Language.",
                         [](const TextFile& file, const GraphOptions& options) {
                             return GmlReader(file, options).read();
                         },
                         false, recognise_gml});
}

}  // namespace muxflow::host
