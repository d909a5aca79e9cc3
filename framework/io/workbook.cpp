#include "io/workbook.hpp"

#include <charconv>
#include <cmath>
#include <functional>
#include <map>

#include "base/dates.hpp"
#include "base/numbers.hpp"
#include "base/unicode.hpp"

namespace muxflow::host {
namespace {

/// A small part needs no class of its own.
class PartReader : public XmlReader {
public:
    using Open =
        std::function<void(std::string_view parent, std::string_view name, const XmlAttributes&)>;
    PartReader(const std::string& file, Open on_open)
        : XmlReader(file), on_open_(std::move(on_open)) {}

private:
    void open(std::string_view name, const XmlAttributes& attributes) override {
        on_open_(parent(), name, attributes);
    }

    Open on_open_;
};

/// Excel writes a character that XML cannot hold as _x000D_.
std::string unescaped_cell(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        std::uint32_t point = 0;
        const bool escaped =
            text.substr(at).starts_with("_x") && at + 6 < text.size() && text[at + 6] == '_' &&
            std::from_chars(&text[at + 2], &text[at + 6], point, 16).ptr == &text[at + 6];
        plain += escaped ? utf8_of(point) : std::string(1, text[at]);
        at += escaped ? 6 : 0;
    }
    return plain;
}

class SharedStringReader : public XmlReader {
public:
    SharedStringReader(const std::string& file, Names& strings)
        : XmlReader(file), strings_(strings) {}

private:
    void open(std::string_view name, const XmlAttributes& /*attributes*/) override {
        if (name == "si") strings_.emplace_back();
    }
    void close(std::string_view name, std::string_view text) override {
        // rPh holds how a Japanese text is pronounced.
        if (name == "t" && parent() != "rPh" && !strings_.empty())
            strings_.back() += unescaped_cell(text);
    }

    Names& strings_;
};

bool is_date_format(std::int64_t id, std::string_view code) {
    if (code.empty())
        return (id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 31) || id == 36;
    for (std::size_t at = 0; at < code.size(); ++at) {
        if (contains(std::string_view("dDyY"), code[at])) return true;
        if (code[at] == '"' || code[at] == '[')
            at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
        else if (code[at] == '\\')
            ++at;
    }
    return false;
}

/// The search for a sheet's first value ends with this.
struct FoundValue {};

class SheetReader : public XmlReader {
public:
    SheetReader(const std::string& name, const Names& strings, const std::vector<bool>& date_styles,
                double epoch, std::size_t most_bytes)
        : XmlReader(name),
          strings_(strings),
          date_styles_(date_styles),
          epoch_(epoch),
          most_bytes_(most_bytes) {}

    std::string take_text() { return std::move(text_); }

private:
    static constexpr std::size_t most_rows = 1 << 20;
    static constexpr std::size_t most_columns = 1 << 14;

    void open(std::string_view name, const XmlAttributes& attributes) override {
        if (name == "row") {
            const auto number = static_cast<std::size_t>(
                parse_integer(attributes["r"]).value_or(std::ssize(widths_) + 1));
            if (number <= widths_.size() || number > most_rows)
                throw Error("the rows are out of order; open the workbook and save it again");
            widths_.resize(number);
            row_ends_.resize(number, cells_.size());
            column_ = 0;
        } else if (name == "c") {
            std::size_t column = 0;
            for (const char c : attributes["r"].substr(0, 4))
                column = c >= 'A' && c <= 'Z' ? 26 * column + (c - 'A' + 1) : column;
            column = column > 0 ? column : column_ + 1;
            if (widths_.empty() || column <= column_ || column > most_columns)
                throw Error("the cells are out of order; open the workbook and save it again");
            column_ = column;
            type_ = attributes["t"];
            style_ = static_cast<std::size_t>(parse_integer(attributes["s"]).value_or(0));
            value_.clear();
            has_formula_ = has_value_ = false;
        }
    }

    void close(std::string_view name, std::string_view text) override {
        if (name == "v" || (name == "t" && parent() != "rPh")) {
            value_ += text;
            has_value_ = has_value_ || !text.empty() || type_ == "str";
        }
        has_formula_ = has_formula_ || (name == "f" && parent() == "c");
        if (name == "c") add_cell();
        if (name == "sheetData") pad_rows();
    }

    std::string cell_text() const {
        if (type_ == "s") {
            const auto index = static_cast<std::size_t>(parse_integer(value_).value_or(-1));
            if (index >= strings_.size())
                throw Error(
                    "a cell names a text that the workbook lacks; open it and save it again");
            return strings_[index];
        }
        if (type_ == "b") return value_ == "0" ? "FALSE" : "TRUE";
        const auto days = type_.empty() || type_ == "n" ? parse_real(value_) : std::nullopt;
        if (!days || style_ >= date_styles_.size() || !date_styles_[style_] ||
            std::abs(*days) > 3e6)
            return unescaped_cell(value_);
        const std::string date = format_date_time(std::round(86400 * (*days + epoch_)));
        return date.ends_with(" 00:00:00") ? date.substr(0, date.find(' ')) : date;
    }

    void add_cell() {
        if (has_formula_ && !has_value_)
            value_ = "#FORMULA?";  // It was never calculated, and must not pass for an empty cell.
        if (value_.empty()) return;
        if (most_bytes_ == 0) throw FoundValue();
        cells_.append(column_ - std::max<std::size_t>(widths_.back(), 1), '\t');
        append_field(has_value_ ? cell_text() : value_, cells_);
        widths_.back() = column_;
        row_ends_.back() = cells_.size();
        check_size(cells_.size());
    }

    /// A workbook leaves out empty cells, where a table needs them.
    void pad_rows() {
        const std::size_t width = widths_.empty() ? 0 : std::ranges::max(widths_);
        for (std::size_t row = 0, begin = 0; row < widths_.size(); begin = row_ends_[row++]) {
            text_.append(cells_, begin, row_ends_[row] - begin);
            text_.append(widths_[row] > 0 ? width - widths_[row] : 0, '\t') += '\n';
            if (width > 0) check_size(text_.size());
        }
    }

    void check_size(std::size_t bytes) const {
        if (bytes > most_bytes_)
            throw Error(
                "the sheet's text is over {}, the limit for a file of its size; save it as CSV",
                format_bytes(static_cast<double>(most_bytes_)));
    }

    const Names& strings_;
    const std::vector<bool>& date_styles_;
    double epoch_;
    std::size_t most_bytes_;  ///< With 0, the first value throws FoundValue.
    std::string cells_;
    std::vector<std::size_t> widths_;
    std::vector<std::size_t> row_ends_;
    std::string text_;
    std::size_t column_ = 0;
    std::size_t style_ = 0;
    std::string type_;
    std::string value_;
    bool has_formula_ = false;
    bool has_value_ = false;
};

constexpr const char* workbook_part = "xl/workbook.xml";

/// Real sheets pack by a factor of 5 to 50.
std::uint64_t most_unpacked_bytes(ZipArchive::Sizes sizes) {
    return std::clamp(200 * sizes.packed, std::uint64_t{1} << 26, std::uint64_t{1} << 32);
}

}  // namespace

bool is_workbook(const InputFile& file) {
    return is_zip(file.bytes.view()) && contains(ZipArchive(file).members(), workbook_part);
}

Workbook::Workbook(const InputFile& file) : name_(file.name), archive_(file) {
    std::map<std::string, std::string, std::less<>> sheet_parts;
    std::map<std::string, std::string, std::less<>> other_parts;
    PartReader relations(name_, [&](std::string_view, std::string_view,
                                    const XmlAttributes& attributes) {
        const std::string_view target = attributes["Target"];
        const std::string_view type = attributes["Type"].substr(attributes["Type"].rfind('/') + 1);
        (type == "worksheet" ? sheet_parts[std::string(attributes["Id"])]
                             : other_parts[std::string(type)]) =
            target.starts_with('/') ? std::string(target.substr(1)) : "xl/" + std::string(target);
    });
    read_part("xl/_rels/workbook.xml.rels", relations);

    constexpr double days_from_1899_12_30 = 25569;
    constexpr double days_from_1904_01_01 = 24107;
    epoch_ = -days_from_1899_12_30;
    PartReader book(
        name_, [&](std::string_view, std::string_view name, const XmlAttributes& attributes) {
            if (attributes["date1904"] == "1" || attributes["date1904"] == "true")
                epoch_ = -days_from_1904_01_01;
            if (const auto part = sheet_parts.find(attributes["id"]);
                name == "sheet" && part != sheet_parts.end())
                sheets_.push_back({std::string(attributes["name"]), part->second,
                                   attributes.find("state").value_or("visible") != "visible"});
        });
    read_part(workbook_part, book);

    SharedStringReader strings(name_, strings_);
    if (other_parts.contains("sharedStrings")) read_part(other_parts["sharedStrings"], strings);
    std::map<std::int64_t, std::string> formats;
    PartReader styles(name_, [&](std::string_view parent, std::string_view name,
                                 const XmlAttributes& attributes) {
        const std::int64_t id = parse_integer(attributes["numFmtId"]).value_or(0);
        if (parent == "numFmts") formats[id] = attributes["formatCode"];
        if (parent == "cellXfs" && name == "xf")
            date_styles_.push_back(is_date_format(id, formats[id]));
    });
    if (other_parts.contains("styles")) read_part(other_parts["styles"], styles);
}

void Workbook::read_part(const std::string& part, XmlReader& reader) const {
    const ZipArchive::Sizes sizes = archive_.sizes(part);
    if (sizes.unpacked > most_unpacked_bytes(sizes))
        throw Error(
            "{} would unpack to {}, past the limit of 4 GiB and 200 times its size; save the sheet "
            "as CSV",
            name_, format_bytes(static_cast<double>(sizes.unpacked)));
    archive_.read(part, [&](std::string_view piece) { reader.feed(piece); });
    reader.finish();
}

Names Workbook::filled_sheets() const {
    Names filled;
    for (const Sheet& sheet : sheets_) {
        try {
            SheetReader reader(name_, strings_, date_styles_, epoch_, 0);
            if (!sheet.hidden) read_part(sheet.part, reader);
        } catch (const FoundValue&) {
            filled.push_back(sheet.name);
        }
    }
    if (filled.empty())
        throw Error("{} has no sheet with a value; check that it is the right file", name_);
    return filled;
}

std::string Workbook::find_sheet(std::string_view wanted) const {
    if (const Sheet* named = find_named_in_any_case(sheets_, wanted)) return named->name;
    if (const auto number = parse_integer(wanted); number >= 1 && number <= std::ssize(sheets_))
        return sheets_[*number - 1].name;
    throw Error("{} has no sheet '{}'{}", name_, printable(wanted),
                suggestion(wanted, names_of(sheets_)));
}

TextFile Workbook::sheet_text(const std::string& name) const {
    const std::string& part = find_named(sheets_, name)->part;
    const std::string place = fmt::format("{}[{}]", name_, printable(name));
    SheetReader reader(place, strings_, date_styles_, epoch_,
                       most_unpacked_bytes(archive_.sizes(part)));
    read_part(part, reader);
    return TextFile({place, Bytes(reader.take_text())}, {.delimited_by_tabs = true, .sheet = name});
}

}  // namespace muxflow::host
