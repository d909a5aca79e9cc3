// Writes the supra-adjacency matrix for scipy.sparse.load_npz: a zip of NumPy arrays.
#include "io/zip.hpp"
#include "op/context.hpp"
#include "ops/export/output_path.hpp"

namespace muxflow::host {
namespace {

/// Returns a header in version 1.0 of the .npy format, padded to 128 bytes. `shape` is the inside
/// of a Python tuple.
std::string npy_header(std::string_view type, std::string_view shape) {
    using namespace std::string_literals;
    return "\x93NUMPY\x01\x00\x76\x00"s +
           fmt::format("{:117}\n",
                       fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}), }}",
                                   type, shape));
}

/// Makes a member of `count` values. append(row, emit) calls emit(value) for those of one row.
template <class T, class Append>
ZipMember array_member(const std::string& name, std::string_view type, std::uint64_t count,
                       std::uint64_t rows, Append append) {
    std::string header = npy_header(type, fmt::format("{},", count));
    const std::uint64_t size = header.size() + count * sizeof(T);
    return {name + ".npy", size, [header, rows, append, row = std::uint64_t{0}]() mutable {
                std::string piece = std::exchange(header, {});
                for (; row < rows && piece.size() < 1 << 19; ++row)
                    append(row, [&](T value) {
                        piece.append(reinterpret_cast<const char*>(&value), sizeof value);
                    });
                return piece;
            }};
}

/// Calls visit(column, weight) for the entries of a row, by rising column.
template <class Visit>
void for_each_supra_entry(const Network& listed, Index row, Visit visit) {
    const Index first = row - row % listed.nodes();
    listed.interlayer().for_each(row, [&](Index to, double weight) {
        if (to < first) visit(to, weight);
    });
    listed.intralayer().for_each(row,
                                 [&](Index node, double weight) { visit(first + node, weight); });
    listed.interlayer().for_each(row, [&](Index to, double weight) {
        if (to > first) visit(to, weight);
    });
}

Result export_npz(Context& context) {
    const Network listed = context.network().with_listed_coupling();
    const std::uint64_t rows = listed.replicas();
    const std::uint64_t entries = listed.intralayer().entries() + listed.interlayer().entries();
    const std::string format = npy_header("|S3", "") + "csr";
    const std::vector<ZipMember> members{
        {"format.npy", format.size(), [&] { return std::string(format); }},
        array_member<std::uint64_t>("shape", "<i8", 2, 2,
                                    [&](std::uint64_t /*axis*/, auto emit) { emit(rows); }),
        array_member<std::uint64_t>("indptr", "<i8", rows + 1, rows + 1,
                                    [&](std::uint64_t row, auto emit) {
                                        emit(listed.intralayer().offsets[row] +
                                             listed.interlayer().offsets[row]);
                                    }),
        array_member<std::uint64_t>("indices", "<i8", entries, rows,
                                    [&](std::uint64_t row, auto emit) {
                                        for_each_supra_entry(
                                            listed, static_cast<Index>(row),
                                            [&](Index to, double /*weight*/) { emit(to); });
                                    }),
        array_member<double>("data", "<f8", entries, rows, [&](std::uint64_t row, auto emit) {
            for_each_supra_entry(listed, static_cast<Index>(row),
                                 [&](Index /*to*/, double weight) { emit(weight); });
        })};
    context.write(context.params.text("path"), [&](OutputFile& file) { write_zip(file, members); });
    return {};
}

}  // namespace

Op npz_op() {
    return {.name = "npz",
            .kind = StepKind::output,
            .help =
                "Writes the supra-adjacency matrix, coupling included, for scipy.sparse.load_npz. "
                "Its rows are in the order of any table 'replicas'.",
            .params = {network_input(), output_path_param()},
            .run = export_npz};
}

}  // namespace muxflow::host
