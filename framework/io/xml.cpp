#include "io/xml.hpp"

#include <expat.h>

#include "base/interrupt.hpp"
#include "io/decompress.hpp"
#include "io/text/encoding.hpp"

namespace muxflow::host {
namespace {

std::string_view without_prefix(std::string_view name) {
    return name.substr(name.rfind(':') + 1);
}

std::string declared_encoding(std::string_view bytes) {
    const std::string_view declaration =
        bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200));
    const std::size_t opening = declaration.find_first_of("\"'", declaration.find("encoding"));
    if (!bytes.starts_with("<?xml") || opening == std::string_view::npos) return "auto";
    const std::string_view rest = declaration.substr(opening + 1);
    const std::string name = lowercase(rest.substr(0, rest.find_first_of("\"'")));
    // An editor changes the encoding and leaves the declaration, so valid UTF-8 is believed first.
    const bool is_utf8 = find_invalid_utf8(bytes) == std::string_view::npos;
    return name.starts_with("utf") || is_utf8 || !encoding_is_known(name) ? "auto" : name;
}

}  // namespace

std::optional<std::string_view> XmlAttributes::find(std::string_view name) const {
    for (const char** pair = pairs_; *pair != nullptr; pair += 2) {
        if (without_prefix(pair[0]) == name) return pair[1];
    }
    return std::nullopt;
}

struct XmlReader::Expat {
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser{XML_ParserCreate("UTF-8"),
                                                                   XML_ParserFree};

    /// No exception may pass through Expat.
    template <class Work>
    static void guarded(void* data, Work work) noexcept {
        auto& reader = *static_cast<XmlReader*>(data);
        reader.bytes_since_event_ = 0;
        if (reader.failure_) return;
        try {
            try {
                work(reader);
            } catch (const Error& error) {
                throw Error("{}:{}: {}", reader.name_, reader.line(), error.what());
            }
        } catch (...) {
            reader.failure_ = std::current_exception();
            XML_StopParser(reader.expat_->parser.get(), XML_FALSE);
        }
    }

    static void on_open(void* data, const char* name, const char** attributes) {
        guarded(data, [&](XmlReader& reader) {
            if (reader.open_.size() == deepest_nesting)
                throw Error(
                    "elements are nested more than {} deep, the limit; check that this is the "
                    "right file",
                    deepest_nesting);
            reader.open_.emplace_back(without_prefix(name));
            reader.open(without_prefix(name), XmlAttributes(attributes));
            reader.text_.clear();
        });
    }

    static void on_close(void* data, const char* name) {
        guarded(data, [&](XmlReader& reader) {
            reader.close(without_prefix(name), reader.text_);
            reader.open_.pop_back();
            reader.text_.clear();
        });
    }

    static void on_text(void* data, const char* text, int size) {
        guarded(data, [&](XmlReader& reader) {
            if (reader.text_.size() > 16 * longest_tag)
                throw Error("a text is longer than 64 MiB, the limit; remove it");
            reader.text_.append(text, size);
        });
    }

    static void refuse_entity(void* data, const char* name) {
        guarded(data, [&](XmlReader&) {
            throw Error("the entity '{}' is never fetched or expanded; write its text in its place",
                        printable(name));
        });
    }
};

XmlReader::XmlReader(std::string name) : name_(std::move(name)), expat_(std::make_unique<Expat>()) {
    XML_Parser parser = expat_->parser.get();
    if (parser == nullptr) throw std::bad_alloc();
    XML_SetUserData(parser, this);
    XML_SetElementHandler(parser, Expat::on_open, Expat::on_close);
    XML_SetCharacterDataHandler(parser, Expat::on_text);
    XML_SetEntityDeclHandler(
        parser, [](void* data, const char* entity, int, const char*, int, const char*, const char*,
                   const char*, const char*) { Expat::refuse_entity(data, entity); });
    XML_SetSkippedEntityHandler(
        parser, [](void* data, const char* entity, int) { Expat::refuse_entity(data, entity); });
}

XmlReader::~XmlReader() = default;

void XmlReader::feed(std::string_view bytes) {
    for (std::size_t at = 0; at < bytes.size(); at += longest_tag / 4) {
        throw_if_interrupted();
        parse(bytes.substr(at, longest_tag / 4), false);
    }
}

void XmlReader::finish() {
    parse("", true);
}

void XmlReader::parse(std::string_view bytes, bool last) {
    XML_Parser parser = expat_->parser.get();
    // Expat reads an unfinished tag again for each piece.
    if (bytes_since_event_ > longest_tag)
        throw Error(
            "{}:{}: a tag is longer than 4 MiB, the limit; check that this is the right file",
            name_, line());
    bytes_since_event_ += bytes.size();
    const XML_Status status =
        XML_Parse(parser, bytes.data(), static_cast<int>(bytes.size()), last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status == XML_STATUS_OK) return;
    if (last)
        throw Error("{}:{}: the XML ends too soon; copy or write the file again", name_, line());
    throw Error(
        "{}:{}: this is not well-formed XML ({}); correct it, and write & and < in names as &amp; "
        "and &lt;",
        name_, line(), XML_ErrorString(XML_GetErrorCode(parser)));
}

std::string_view XmlReader::parent(std::size_t levels) const {
    return open_.size() > levels ? std::string_view(open_[open_.size() - 1 - levels]) : "";
}

std::size_t XmlReader::line() const {
    return XML_GetCurrentLineNumber(expat_->parser.get());
}

DecodedFile decode_xml(const InputFile& stored, std::string encoding) {
    // A whole document may be one line, so only its start is screened.
    const auto screen = [&](std::string_view bytes) {
        screen_text(bytes.substr(0, 4096), stored.name);
    };
    const Bytes bytes = decompress(stored.bytes, stored.name, screen);
    screen(bytes.view());
    if (encoding == "auto") encoding = declared_encoding(bytes.view());
    Decoded decoded = decode_text(bytes, stored.name, encoding);
    // XML allows nothing before its declaration. Blank lines there are moved behind it, to keep the
    // line numbers.
    const std::string_view text = decoded.text.view();
    const std::size_t start = text.find_first_not_of(" \t\r\n");
    if (const std::size_t end = text.find("?>");
        start > 0 && end != std::string_view::npos && text.substr(start).starts_with("<?xml"))
        decoded.text = Bytes(std::string(text.substr(0, start)).append(text.substr(end + 2)));
    return {TextFile({stored.name, std::move(decoded.text)}), std::move(decoded.warning)};
}

bool has_xml_root(const InputFile& stored, std::string_view name) {
    std::string start(unpacked_start(stored, 1 << 14));
    std::erase(start, '\0');  // UTF-16 then reads as ASCII.
    const std::size_t first = start.find_first_not_of(" \t\r\n\xef\xbb\xbf\xfe\xff");
    if (first == std::string::npos || start[first] != '<') return false;
    for (std::size_t at = first; at != std::string::npos; at = start.find('<', at + 1)) {
        const std::string_view tag = std::string_view(start).substr(at + 1);
        if (tag.starts_with("!--")) at = std::min(start.find("-->", at), start.size());
        if (!tag.starts_with('?') && !tag.starts_with('!'))
            return without_prefix(tag.substr(0, tag.find_first_of(" \t\r\n/>"))) == name;
    }
    return false;
}

}  // namespace muxflow::host
