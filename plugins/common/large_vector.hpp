// A std::vector whose large blocks lie on huge pages. Random reads then miss the TLB far less, and
// a new block costs a few page faults and not thousands.
#pragma once

#include <cstddef>
#include <memory>
#include <new>
#include <sys/mman.h>
#include <vector>

namespace muxflow {

template <class T>
struct HugePageAllocator {
    using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name
    static constexpr std::size_t smallest_mapped = (std::size_t{1} << 21) / sizeof(T);

    HugePageAllocator() = default;
    template <class Other>
    explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

    T* allocate(std::size_t count) {
        if (count < smallest_mapped) return std::allocator<T>().allocate(count);
        void* memory = mmap(nullptr, count * sizeof(T), PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (memory == MAP_FAILED) throw std::bad_alloc();
        madvise(memory, count * sizeof(T), MADV_HUGEPAGE);  // only a hint
        return static_cast<T*>(memory);
    }

    void deallocate(T* memory, std::size_t count) noexcept {
        if (count < smallest_mapped) return std::allocator<T>().deallocate(memory, count);
        munmap(memory, count * sizeof(T));
    }

    bool operator==(const HugePageAllocator&) const = default;
};

template <class T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

/// For space that is written before it is read: the threads that fill it then share the page
/// faults.
template <class T>
struct UnfilledAllocator : HugePageAllocator<T> {
    template <class Item>
    void construct(Item* /*place*/) {}
};

template <class T>
using UnfilledVector = std::vector<T, UnfilledAllocator<T>>;

}  // namespace muxflow
