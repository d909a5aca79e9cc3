// The supra-adjacency matrix for scipy.sparse.load_npz: a zip of NumPy arrays.
#include "export/exports.hpp"
#include "export/zip_writer.hpp"
#include "op/context.hpp"

namespace muxflow::host {
namespace {

/// Version 1.0 of the .npy format, padded to 128 bytes. `shape` is the inside of a Python tuple.
std::string npy_header(std::string_view type, std::string_view shape) {
    using namespace std::string_literals;
    return "\x93NUMPY\x01\x00\x76\x00"s +
           fmt::format("{:117}\n",
                       fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}), }}",
                                   type, shape));
}

/// `produce(emit)` calls emit(value) `count` times.
template <class T, class Produce>
void add_array(ZipWriter& zip, const std::string& name, std::string_view type, std::uint64_t count,
               Produce produce) {
    zip.add(name + ".npy", [&](const ZipWriter::Put& put) {
        put(npy_header(type, fmt::format("{},", count)));
        std::vector<T> values;
        const auto flush = [&] {
            throw_if_interrupted();
            put({reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)});
            values.clear();
        };
        produce([&](T value) {
            values.push_back(value);
            if (values.size() == 1 << 16) flush();
        });
        flush();
    });
}

/// Calls visit(column, weight) for all entries, row by row and by rising column.
template <class Visit>
void for_each_supra_entry(const Network& listed, Visit visit) {
    for (Index row = 0; row < listed.replicas(); ++row) {
        const Index first = row - row % listed.nodes();
        listed.links().for_each(row, [&](Index to, double weight) {
            if (to < first) visit(to, weight);
        });
        listed.edges().for_each(row,
                                [&](Index node, double weight) { visit(first + node, weight); });
        listed.links().for_each(row, [&](Index to, double weight) {
            if (to > first) visit(to, weight);
        });
    }
}

Result export_npz(Context& context) {
    const Network listed = context.network().with_listed_coupling();
    const std::uint64_t rows = listed.replicas();
    const std::uint64_t entries = listed.edges().entries() + listed.links().entries();
    context.write(context.params.text("path"), [&](OutputFile& file) {
        ZipWriter zip(file);
        zip.add("format.npy",
                [](const ZipWriter::Put& put) { put(npy_header("|S3", "") + "csr"); });
        add_array<std::uint64_t>(zip, "shape", "<i8", 2, [&](auto emit) {
            emit(rows);
            emit(rows);
        });
        add_array<std::uint64_t>(zip, "indptr", "<i8", rows + 1, [&](auto emit) {
            for (std::uint64_t row = 0; row <= rows; ++row)
                emit(listed.edges().offsets[row] + listed.links().offsets[row]);
        });
        add_array<std::uint64_t>(zip, "indices", "<i8", entries, [&](auto emit) {
            for_each_supra_entry(listed, [&](Index to, double /*weight*/) { emit(to); });
        });
        add_array<double>(zip, "data", "<f8", entries, [&](auto emit) {
            for_each_supra_entry(listed, [&](Index /*to*/, double weight) { emit(weight); });
        });
        zip.finish();
    });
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
