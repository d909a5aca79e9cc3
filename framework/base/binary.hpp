// These classes turn numbers, texts and lists into bytes and back, for files that only the same
// build reads back.
#pragma once

#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "base/error.hpp"
#include "base/hash/digest.hpp"

namespace muxflow::host {

/// The bytes of such a type are its value: it has no padding.
template <class T>
concept PlainBytes = std::is_floating_point_v<T> ||
    (std::has_unique_object_representations_v<T> && !std::is_convertible_v<T, std::string_view>);

/// Lengths go before texts and lists, so different items never give the same bytes.
class BinaryWriter {
public:
    template <class... Items>
    BinaryWriter& put(const Items&... items) {
        (put_one(items), ...);
        return *this;
    }

    std::string take() { return std::move(bytes_); }
    Digest digest() const { return digest_of(bytes_); }

private:
    template <PlainBytes T>
    void put_one(const T& item) {
        bytes_.append(reinterpret_cast<const char*>(&item), sizeof item);
    }

    void put_one(std::string_view text) {
        put_one(text.size());
        bytes_ += text;
    }

    template <class T>
    void put_one(const std::vector<T>& items) {
        put_one(items.size());
        if constexpr (PlainBytes<T>) {
            bytes_.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(T));
        } else {
            for (const T& item : items) put_one(item);
        }
    }

    std::string bytes_;
};

/// The reader throws if the bytes end too soon.
class BinaryReader {
public:
    explicit BinaryReader(std::string_view bytes) : rest_(bytes) {}

    template <class... Items>
    void get(Items&... items) {
        (get_one(items), ...);
    }

    template <class T>
    T next() {
        T item{};
        get_one(item);
        return item;
    }

    std::string_view rest() const { return rest_; }

private:
    std::string_view take(std::size_t count, std::size_t each = 1) {
        if (count > rest_.size() / each) throw Error("stored data is cut short");
        const std::string_view taken = rest_.substr(0, count * each);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    template <PlainBytes T>
    void get_one(T& item) {
        std::memcpy(&item, take(sizeof item).data(), sizeof item);
    }

    void get_one(std::string_view& text) { text = take(next<std::size_t>()); }
    void get_one(std::string& text) { text = next<std::string_view>(); }

    template <class T>
    void get_one(std::vector<T>& items) {
        const auto count = next<std::size_t>();
        if constexpr (PlainBytes<T>) {
            const std::string_view bytes = take(count, sizeof(T));
            items.resize(count);
            bytes.copy(reinterpret_cast<char*>(items.data()), bytes.size());
        } else {
            while (items.size() < count) items.push_back(next<T>());
        }
    }

    std::string_view rest_;
};

}  // namespace muxflow::host
