// XML as a stream of elements, by Expat. No entity is ever declared, fetched or expanded.
#pragma once

#include <exception>
#include <memory>
#include <optional>

#include "io/text/text_file.hpp"

namespace muxflow::host {

class XmlAttributes {
public:
    explicit XmlAttributes(const char** pairs) : pairs_(pairs) {}

    /// `name` has no namespace prefix.
    std::optional<std::string_view> find(std::string_view name) const;
    std::string_view operator[](std::string_view name) const { return find(name).value_or(""); }

private:
    const char** pairs_;
};

/// A reader overrides `open` and `close`, which get names without their namespace prefix. An Error
/// that they throw gets the file and the line in front.
class XmlReader {
public:
    static constexpr std::size_t deepest_nesting = 100;
    static constexpr std::size_t longest_tag = std::size_t{1} << 22;

    /// The bytes must be UTF-8, whatever their declaration says.
    explicit XmlReader(std::string name);
    virtual ~XmlReader();

    void feed(std::string_view bytes);
    /// Throws if the document is not complete.
    void finish();

protected:
    virtual void open(std::string_view name, const XmlAttributes& attributes) = 0;
    /// `text` is what stood since the last tag.
    virtual void close(std::string_view /*name*/, std::string_view /*text*/) {}

    /// Returns the name of the element around the current one, or around that with `levels` = 2.
    std::string_view parent(std::size_t levels = 1) const;
    std::size_t line() const;
    /// Within `open`, this is what stood since the last tag.
    std::string_view text_before() const { return text_; }

private:
    struct Expat;

    void parse(std::string_view bytes, bool last);

    std::string name_;
    std::unique_ptr<Expat> expat_;
    Names open_;
    std::string text_;
    std::size_t bytes_since_event_ = 0;
    std::exception_ptr failure_;
};

/// Unpacks a file and converts it to UTF-8, from `encoding` or else from the one that it declares.
DecodedFile decode_xml(const InputFile& stored, std::string encoding);

/// Tells whether the first tag of a file, packed or not, has this name.
bool has_xml_root(const InputFile& stored, std::string_view name);

}  // namespace muxflow::host
