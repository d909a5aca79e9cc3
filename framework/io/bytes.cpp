#include "io/bytes.hpp"

#include <array>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "base/error.hpp"
#include "base/hash/sha256.hpp"
#include "base/interrupt.hpp"
#include "base/process/descriptor.hpp"

namespace muxflow::host {

Bytes::Bytes(std::string text) {
    const auto owned = std::make_shared<const std::string>(std::move(text));
    storage_ = owned;
    view_ = *owned;
}

void Bytes::release(std::size_t begin, std::size_t end) const {
    constexpr std::size_t not_worth_it = std::size_t{1} << 16;
    if (!mapped_ || end - begin < not_worth_it) return;
    const char* first = view_.data() + begin;
    const std::size_t into_page = reinterpret_cast<std::uintptr_t>(first) % sysconf(_SC_PAGESIZE);
    madvise(const_cast<char*>(first - into_page), end - begin + into_page, MADV_DONTNEED);
}

Bytes Bytes::of_file(const std::filesystem::path& path, std::size_t most_piped) {
    const auto cannot_read = [&] {
        return Error("cannot read {}: {}", path.string(), system_error_text());
    };
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    struct stat status {};
    if (!file.valid() || fstat(file.get(), &status) != 0) throw cannot_read();

    if (S_ISREG(status.st_mode) && status.st_size > 0) {
        const auto size = static_cast<std::size_t>(status.st_size);
        void* memory = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, file.get(), 0);
        if (memory == MAP_FAILED) throw cannot_read();
        return {std::shared_ptr<void>(memory, [size](void* mapped) { munmap(mapped, size); }),
                {static_cast<const char*>(memory), size},
                true};
    }
    std::string text;
    std::array<char, 1 << 16> piece{};
    while (text.size() <= most_piped) {
        const ssize_t count = read(file.get(), piece.data(), piece.size());
        throw_if_interrupted();
        if (count < 0) throw cannot_read();
        if (count == 0) break;
        text.append(piece.data(), static_cast<std::size_t>(count));
    }
    return Bytes(std::move(text));
}

std::string sha256(const Bytes& bytes) {
    constexpr std::size_t piece = std::size_t{1} << 22;
    Sha256 hash;
    for (std::size_t at = 0; at < bytes.view().size(); at += piece) {
        throw_if_interrupted();
        const std::string_view some = bytes.view().substr(at, piece);
        hash.add(some);
        bytes.release(at, at + some.size());
    }
    return hash.finish();
}

}  // namespace muxflow::host
