#include "io/arrays/numpy.hpp"

#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

#include "base/interrupt.hpp"
#include "base/numbers.hpp"
#include "base/process/machine.hpp"
#include "base/strings.hpp"
#include "io/zip.hpp"

namespace muxflow::host {
namespace {

double half_to_double(std::uint64_t bits) {
    const auto exponent = static_cast<int>(bits >> 10 & 31);
    const auto fraction = static_cast<double>(bits & 1023);
    const double special = fraction == 0 ? HUGE_VAL : NAN;
    const double size = exponent == 31 ? special
                                       : std::ldexp(exponent == 0 ? fraction : 1024 + fraction,
                                                    std::max(exponent, 1) - 25);
    return (bits >> 15) != 0 ? -size : size;
}

/// This reads one array in the .npy format, in any of its three versions.
class NpyView {
public:
    explicit NpyView(InputFile file) : file_(std::move(file)) {
        const std::string_view bytes = file_.bytes.view();
        require(is_npy(bytes) && bytes.size() > 12);
        const std::size_t start = bytes[6] == 1 ? 10 : 12;
        std::uint32_t length = 0;
        std::memcpy(&length, &bytes[8], start - 8);
        require(length <= bytes.size() - start);
        header_ = bytes.substr(start, length);
        data_ = bytes.substr(start + length);
        type_ = between("'descr'", '\'', '\'');
        for (std::string_view sizes = between("'shape'", '(', ')'); !trim(sizes).empty();) {
            const std::string_view size = trim(sizes.substr(0, sizes.find_first_of(",L")));
            require(parse_integer(size) >= 0);
            shape_.push_back(parse_integer(size).value_or(0));
            sizes.remove_prefix(std::min(sizes.find(','), sizes.size() - 1) + 1);
        }
        width_ = static_cast<std::size_t>(
            parse_integer(type_.substr(std::min<std::size_t>(2, type_.size()))).value_or(0));
    }

    const std::vector<std::uint64_t>& shape() const { return shape_; }
    std::string_view data() const { return data_; }
    bool holds_numbers() const {
        return type_.size() == 3 && contains(std::string_view("biuf"), type_[1]) &&
               std::has_single_bit(width_) && width_ >= (type_[1] == 'f' ? 2 : 1);
    }

    /// Throws unless the array holds real numbers, and all of them are there.
    std::uint64_t checked_size() const {
        if (!holds_numbers())
            throw Error(
                "{} holds values of the type '{}', not real numbers; save it with .astype(float), "
                "or a sparse matrix with scipy.sparse.save_npz",
                file_.name, printable(type_));
        double count = 1;
        for (const std::uint64_t size : shape_) count *= static_cast<double>(size);
        require(count * static_cast<double>(width_) <= static_cast<double>(data_.size()));
        return static_cast<std::uint64_t>(count);
    }

    double operator[](std::uint64_t index) const {
        std::uint64_t bits = 0;
        std::memcpy(&bits, &data_[index * width_], width_);
        const std::size_t spare = 64 - 8 * width_;
        if (type_[0] == '>') bits = __builtin_bswap64(bits) >> spare;
        if (type_[1] == 'i')
            return static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare);
        if (type_[1] != 'f') return static_cast<double>(bits);
        if (width_ == 2) return half_to_double(bits);
        return width_ == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                           : std::bit_cast<double>(bits);
    }

    /// Returns a value that must be a position below `end`.
    std::uint64_t position(std::uint64_t index, std::uint64_t end) const {
        const double value = (*this)[index];
        require(value >= 0 && value < static_cast<double>(end));
        return static_cast<std::uint64_t>(value);
    }

    NumericArray dense(std::string name) const {
        const std::uint64_t count = checked_size();
        if (shape_.size() != 2 && shape_.size() != 3)
            throw Error("{} has {}, but a matrix has two and a stack of them three", file_.name,
                        counted(shape_.size(), "dimension"));
        require(std::ranges::max(shape_) < std::numeric_limits<std::uint32_t>::max());
        std::uint64_t filled = 0;
        for (std::uint64_t index = 0; index < count; ++index) filled += (*this)[index] != 0 ? 1 : 0;
        require_memory(100.0 * static_cast<double>(filled), "the matrix in " + file_.name,
                       "set its weakest entries to 0 first");
        NumericArray array{std::move(name), shape_};
        array.entries.reserve(filled);
        const bool by_columns = header_.find("'fortran_order': True") != std::string_view::npos;
        const std::uint64_t depth = shape_.size() == 3 ? shape_[2] : 1;
        for (std::uint64_t index = 0; index < count; ++index) {
            const double value = (*this)[index];
            if (value == 0) continue;
            throw_if_interrupted();
            const std::uint64_t row = by_columns ? index % shape_[0] : index / depth / shape_[1];
            const std::uint64_t column = index / (by_columns ? shape_[0] : depth) % shape_[1];
            array.entries.push_back(
                {static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column),
                 by_columns ? index / shape_[0] / shape_[1] : index % depth, value});
        }
        return array;
    }

    void require(bool sound) const {
        if (!sound) throw Error("{} is damaged or cut short; save it again", file_.name);
    }

private:
    std::string_view between(std::string_view key, char opening, char closing) const {
        require(header_.find(key) != std::string_view::npos);
        const std::size_t first = header_.find(opening, header_.find(key) + key.size());
        const std::size_t last = header_.find(closing, first + 1);
        require(first != std::string_view::npos && last != std::string_view::npos);
        return header_.substr(first + 1, last - first - 1);
    }

    InputFile file_;
    std::string_view header_;
    std::string_view data_;
    std::string_view type_;
    std::size_t width_ = 0;
    std::vector<std::uint64_t> shape_;
};

NpyView npz_member(const ZipArchive& archive, const std::string& file, const std::string& name) {
    const std::string member = name + ".npy";
    const std::string place = fmt::format("{}[{}]", file, printable(name));
    require_memory(2.0 * static_cast<double>(archive.sizes(member).unpacked), "unpacking " + place,
                   "save it as a sparse matrix");
    std::string bytes;
    archive.read(member, [&](std::string_view piece) { bytes += piece; });
    return NpyView({place, Bytes(std::move(bytes))});
}

NumericArray read_sparse_npz(const ZipArchive& archive, const std::string& file) {
    const auto member = [&](const char* name) { return npz_member(archive, file, name); };
    std::string format(member("format").data());
    std::erase(format, '\0');
    if (format != "csr" && format != "csc" && format != "coo")
        throw Error("{} holds a sparse matrix in the format '{}'; save it with .tocsr()", file,
                    printable(format));
    const NpyView shape = member("shape");
    shape.require(shape.checked_size() == 2);
    constexpr std::uint64_t most = std::numeric_limits<std::uint32_t>::max();
    NumericArray array{"", {shape.position(0, most), shape.position(1, most)}};
    const NpyView values = member("data");
    const std::uint64_t count = values.checked_size();
    const auto add = [&](std::uint64_t row, std::uint64_t column, std::uint64_t k) {
        if (values[k] != 0)
            array.entries.push_back({static_cast<std::uint32_t>(row),
                                     static_cast<std::uint32_t>(column), 0, values[k]});
    };
    if (format == "coo") {
        const NpyView rows = member("row");
        const NpyView columns = member("col");
        values.require(rows.checked_size() == count && columns.checked_size() == count);
        for (std::uint64_t k = 0; k < count; ++k)
            add(rows.position(k, array.shape[0]), columns.position(k, array.shape[1]), k);
        return array;
    }
    const bool by_rows = format == "csr";
    const NpyView starts = member("indptr");
    const NpyView indices = member("indices");
    values.require(starts.checked_size() == array.shape[by_rows ? 0 : 1] + 1 &&
                   indices.checked_size() == count && starts[0] == 0);
    for (std::uint64_t line = 0, k = 0; line < array.shape[by_rows ? 0 : 1]; ++line) {
        const std::uint64_t end = starts.position(line + 1, count + 1);
        for (starts.require(end >= k); k < end; ++k) {
            const std::uint64_t other = indices.position(k, array.shape[by_rows ? 1 : 0]);
            add(by_rows ? line : other, by_rows ? other : line, k);
        }
    }
    return array;
}

}  // namespace

bool is_npz(const InputFile& file) {
    if (!is_zip(file.bytes.view())) return false;
    const ZipArchive archive(file);
    return std::ranges::all_of(archive.members(),
                               [](const std::string& member) { return member.ends_with(".npy"); });
}

NumericArray read_npy(const InputFile& file) {
    return NpyView(file).dense("");
}

std::vector<NumericArray> read_npz(const InputFile& file, const Names& wanted) {
    const ZipArchive archive(file);
    Names names;
    for (const std::string& member : archive.members())
        names.push_back(member.substr(0, member.size() - 4));
    if (contains(names, "format") && contains(names, "shape") && contains(names, "data"))
        return {read_sparse_npz(archive, file.name)};
    std::vector<NumericArray> arrays;
    for (const std::string& name : wanted.empty() ? names : wanted) {
        if (!contains(names, name))
            throw Error("{} has no array '{}'{}", file.name, printable(name),
                        suggestion(name, names));
        const NpyView view = npz_member(archive, file.name, name);
        if (!wanted.empty() ||
            (view.holds_numbers() && (view.shape().size() == 2 || view.shape().size() == 3)))
            arrays.push_back(view.dense(name));
    }
    return arrays;
}

}  // namespace muxflow::host
