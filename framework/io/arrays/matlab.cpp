#include "io/arrays/matlab.hpp"

#include <sys/mman.h>

#include "base/binary.hpp"
#include "base/process/descriptor.hpp"
#include "base/process/program.hpp"

namespace muxflow::host {
namespace {

/// This file in memory has a path that another program can open.
class MemoryFile {
public:
    MemoryFile() : file_(memfd_create("muxflow", MFD_CLOEXEC)) { check_system_call(file_.valid()); }

    void write(std::string_view bytes) const { file_.write_all(bytes); }
    std::string path() const { return fmt::format("/proc/{}/fd/{}", getpid(), file_.get()); }

private:
    Descriptor file_;
};

/// matio reads a file of version 5 that is cut short as if zeros followed, so the lengths of its
/// variables are added up here.
void check_whole(const InputFile& file) {
    const std::string_view bytes = file.bytes.view();
    const bool swapped = bytes[126] == 'M';
    if (bytes[swapped ? 124 : 125] != 1) return;
    std::size_t end = 128;
    for (std::uint32_t length = 0; end + 8 <= bytes.size();
         end += std::size_t{8} + (swapped ? __builtin_bswap32(length) : length))
        std::memcpy(&length, &bytes[end + 4], sizeof length);
    if (end > bytes.size()) throw Error("{} is cut short; copy or save it again", file.name);
}

}  // namespace

std::vector<NumericArray> read_matlab(const InputFile& file, const Names& wanted) {
    check_whole(file);
    const MemoryFile input;
    const MemoryFile output;
    input.write(file.bytes.view());
    Names words{
        (host_location().parent_path() / MUXFLOW_MATLAB_READER_FROM_COMMAND).lexically_normal(),
        input.path(), output.path()};
    words.insert(words.end(), wanted.begin(), wanted.end());
    if (const ProgramOutcome outcome = run_program(std::move(words)); !outcome.succeeded)
        throw Error("{} cannot be read ({}); save it again in MATLAB", file.name,
                    outcome.output.empty()
                        ? "it is damaged"
                        : printable(outcome.output.substr(0, outcome.output.find('\n')), 200));
    const Bytes bytes = Bytes::of_file(output.path());
    BinaryReader in(bytes.view());
    const auto all_names = in.next<Names>();
    std::vector<NumericArray> arrays;
    while (!in.rest().empty()) {
        NumericArray& array = arrays.emplace_back();
        in.get(array.name, array.shape, array.is_list);
        const auto entries = in.next<std::string_view>();
        array.entries.resize(entries.size() / sizeof(ArrayEntry));
        entries.copy(reinterpret_cast<char*>(array.entries.data()), entries.size());
    }
    std::vector<NumericArray> chosen;
    for (const std::string& name : wanted) {
        NumericArray* array = find_named(arrays, name);
        if (array == nullptr && contains(all_names, name))
            throw Error(
                "the variable '{}' of {} is no real matrix, nor a stack or cell array of such "
                "matrices of one size; choose another",
                printable(name), file.name);
        if (array == nullptr)
            throw Error("{} has no variable '{}'{}", file.name, printable(name),
                        suggestion(name, all_names));
        chosen.push_back(*array);
    }
    return wanted.empty() ? std::move(arrays) : std::move(chosen);
}

}  // namespace muxflow::host
