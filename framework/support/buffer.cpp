#include "support/buffer.hpp"

#include <cstring>
#include <malloc.h>
#include <mutex>
#include <new>
#include <sys/mman.h>

namespace muxflow::host {
namespace {

constexpr std::size_t smallest_mapped_block = std::size_t{1} << 20;
constexpr std::align_val_t cache_line{64};

}  // namespace

void* allocate_zeroed(std::size_t bytes) {
    if (bytes < smallest_mapped_block)
        return std::memset(::operator new(bytes, cache_line), 0, bytes);
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    madvise(memory, bytes, MADV_HUGEPAGE);  // only a hint
    return memory;
}

void return_freed_memory() {
#ifdef __GLIBC__
    // Where another allocator stands in for glibc's, the first call sets up glibc's heap, and takes
    // no lock to do so.
    static std::once_flag heap_set_up;
    std::call_once(heap_set_up, malloc_trim, 0);
    malloc_trim(0);
#endif
}

void free_zeroed(void* memory, std::size_t bytes) noexcept {
    if (bytes < smallest_mapped_block) {
        ::operator delete(memory, cache_line);
    } else {
        munmap(memory, bytes);
    }
}

}  // namespace muxflow::host
