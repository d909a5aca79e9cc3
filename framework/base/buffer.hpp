// A Buffer is a zero-filled array of fixed length for the large data of networks and solvers.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>

namespace muxflow::host {

/// Returns zeroed memory on a cache-line border. Large blocks come straight from the kernel: they
/// cost nothing until written, sit on huge pages, and go back to the system when freed.
void* allocate_zeroed(std::size_t bytes);

void free_zeroed(void* memory, std::size_t bytes) noexcept;

/// Hands the system what many freed blocks of middle size have left in the threads' heaps.
void return_freed_memory();

template <class T>
class Buffer {
    static_assert(std::is_trivially_copyable_v<T>);

public:
    Buffer() = default;
    explicit Buffer(std::size_t size)
        : memory_(static_cast<T*>(allocate_zeroed(size * sizeof(T))),
                  [size](T* memory) { free_zeroed(memory, size * sizeof(T)); }),
          size_(size) {}
    Buffer(Buffer&&) noexcept = default;
    Buffer& operator=(Buffer&&) noexcept = default;

    /// Wraps memory that `owner` keeps alive, such as a mapped file. The memory must only be read.
    static Buffer borrowing(const T* first, std::size_t size,
                            const std::shared_ptr<const void>& owner) {
        Buffer buffer;
        buffer.memory_ = std::shared_ptr<T>(owner, const_cast<T*>(first));
        buffer.size_ = size;
        return buffer;
    }

    std::size_t size() const { return memory_ ? size_ : 0; }
    bool empty() const { return size() == 0; }

    T* data() { return memory_.get(); }
    const T* data() const { return memory_.get(); }
    T& operator[](std::size_t i) { return data()[i]; }
    const T& operator[](std::size_t i) const { return data()[i]; }
    T* begin() { return data(); }
    T* end() { return data() + size(); }
    const T* begin() const { return data(); }
    const T* end() const { return data() + size(); }

private:
    std::shared_ptr<T> memory_;
    std::size_t size_ = 0;
};

}  // namespace muxflow::host
