// The fields are those of PKWARE's APPNOTE, sections 4.3 and 4.5.3.
#include "export/zip_writer.hpp"

#include <zlib.h>

namespace muxflow::host {
namespace {

struct ZipField {
    int bytes;
    std::uint64_t value;
};

std::string little_endian(std::initializer_list<ZipField> fields) {
    std::string bytes;
    for (const ZipField& field : fields) {
        for (int byte = 0; byte < field.bytes; ++byte)
            bytes += static_cast<char>(field.value >> 8 * byte);
    }
    return bytes;
}

constexpr ZipField zip64_version{2, 45};
constexpr ZipField see_zip64{4, 0xffffffff};

}  // namespace

void ZipWriter::add(const std::string& name, const std::function<void(const Put&)>& produce) {
    std::uint64_t size = 0;
    uLong crc = 0;
    produce([&](std::string_view bytes) {
        size += bytes.size();
        if (!bytes.empty())
            crc = crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    });
    constexpr ZipField first_of_january_1980{4, 0x00210000};  // the same bytes on every run
    const std::string shared = little_endian({zip64_version,
                                              {4, 0},
                                              first_of_january_1980,
                                              {4, crc},
                                              see_zip64,
                                              see_zip64,
                                              {2, name.size()}});
    const std::string header = "PK\x03\x04" + shared + little_endian({{2, 20}}) + name +
                               little_endian({{2, 1}, {2, 16}, {8, size}, {8, size}});
    directory_ += "PK\x01\x02" + little_endian({zip64_version}) + shared +
                  little_endian({{2, 28}, {6, 0}, {4, 0}, see_zip64}) + name +
                  little_endian({{2, 1}, {2, 24}, {8, size}, {8, size}, {8, offset_}});
    file_.write(header);
    produce([&](std::string_view bytes) { file_.write(bytes); });
    offset_ += header.size() + size;
    ++members_;
}

void ZipWriter::finish() {
    file_.write(directory_);
    file_.write("PK\x06\x06" + little_endian({{8, 44},
                                              zip64_version,
                                              zip64_version,
                                              {8, 0},
                                              {8, members_},
                                              {8, members_},
                                              {8, directory_.size()},
                                              {8, offset_}}));
    file_.write("PK\x06\x07" + little_endian({{4, 0}, {8, offset_ + directory_.size()}, {4, 1}}));
    file_.write(
        "PK\x05\x06" +
        little_endian(
            {{4, 0}, {2, members_}, {2, members_}, {4, directory_.size()}, see_zip64, {2, 0}}));
}

}  // namespace muxflow::host
