#include "base/buffer.hpp"

#include <cstring>
#include <malloc.h>
#include <mutex>

#include <muxflow/toolkit/huge_pages.hpp>

namespace muxflow::host {
namespace {

constexpr std::size_t cache_line = 64;

}  // namespace

void* allocate_zeroed(std::size_t bytes) {
    void* memory = allocate_block(bytes, cache_line);
    return bytes < smallest_mapped_block ? std::memset(memory, 0, bytes) : memory;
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
    free_block(memory, bytes, cache_line);
}

}  // namespace muxflow::host
