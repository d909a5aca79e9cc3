// ZIP archives are read and written by libzip.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "base/items.hpp"
#include "io/bytes.hpp"
#include "io/output_file.hpp"

struct zip;

namespace muxflow::host {

struct ZipMember {
    std::string name;
    std::uint64_t size = 0;
    /// Returns the next piece of the member, so that it is never all in memory.
    std::function<std::string()> next_piece;
};

/// Writes the members without compression and with a fixed date, so the bytes are the same each
/// time.
void write_zip(OutputFile& file, const std::vector<ZipMember>& members);

inline bool is_zip(std::string_view bytes) {
    return bytes.starts_with("PK\x03\x04");
}

/// The functions of an archive throw if it is damaged. Only one thread may use it at a time.
class ZipArchive {
public:
    explicit ZipArchive(InputFile file);

    const Names& members() const { return members_; }
    struct Sizes {
        std::uint64_t packed;
        std::uint64_t unpacked;
    };
    /// Returns the sizes that the archive states. A member that holds more counts as damaged.
    Sizes sizes(const std::string& member) const;
    /// Calls visit(piece) for the unpacked bytes of a member, in order.
    void read(const std::string& member, const std::function<void(std::string_view)>& visit) const;

private:
    [[noreturn]] void refuse(std::string_view cause) const;

    InputFile file_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    Names members_;
};

}  // namespace muxflow::host
