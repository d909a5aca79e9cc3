// This header allocates memory on huge pages. Random reads then miss the TLB far less, and a new
// block costs a few page faults and not thousands.
#pragma once

#include <cstddef>
#include <new>
#include <sys/mman.h>
#include <vector>

namespace muxflow {

/// A block of this size or more comes straight from the kernel. It is zeroed, costs nothing until
/// it is written, and goes back to the system when it is freed.
inline constexpr std::size_t smallest_mapped_block = std::size_t{1} << 21;

/// Returns a block, on huge pages if it is large, or throws std::bad_alloc.
inline void* allocate_block(std::size_t bytes, std::size_t alignment) {
    if (bytes < smallest_mapped_block) return ::operator new (bytes, std::align_val_t{alignment});
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) throw std::bad_alloc();
    madvise(memory, bytes, MADV_HUGEPAGE);  // The kernel may ignore this.
    return memory;
}

/// Frees a block from allocate_block, given the same size and alignment.
inline void free_block(void* memory, std::size_t bytes, std::size_t alignment) noexcept {
    if (bytes < smallest_mapped_block) {
        ::operator delete (memory, std::align_val_t{alignment});
    } else {
        munmap(memory, bytes);
    }
}

/// This standard allocator takes its memory from allocate_block.
template <class T>
struct HugePageAllocator {
    using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name

    HugePageAllocator() = default;
    template <class Other>
    explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) {
        return static_cast<T*>(allocate_block(count * sizeof(T), alignof(T)));
    }
    void deallocate(T* memory, std::size_t count) noexcept {
        free_block(memory, count * sizeof(T), alignof(T));
    }
    bool operator==(const HugePageAllocator&) const = default;
};

/// A LargeVector is a std::vector that lies on huge pages once it is large.
template <class T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

/// This allocator leaves new items unwritten, so the threads that fill them share the page faults.
template <class T>
struct UninitialisedAllocator : HugePageAllocator<T> {
    template <class Item>
    void construct(Item* /*place*/) {}
};

/// An UninitialisedVector is a LargeVector whose new items must be written before they are read.
template <class T>
using UninitialisedVector = std::vector<T, UninitialisedAllocator<T>>;

}  // namespace muxflow
