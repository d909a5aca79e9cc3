#include "io/zip.hpp"

#include <array>
#include <cerrno>
#include <deque>
#include <zip.h>

#include "base/interrupt.hpp"

namespace muxflow::host {
namespace {

/// libzip calls back into a stream. An exception waits here until libzip has returned.
class ZipStream {
public:
    explicit ZipStream(std::exception_ptr& failure) : failure_(failure) {}
    virtual ~ZipStream() = default;

    zip_source_t* source() {
        zip_source_t* source = zip_source_function_create(callback, this, nullptr);
        if (source == nullptr) throw std::bad_alloc();
        return source;
    }

protected:
    virtual zip_int64_t perform(zip_source_cmd_t command, void* data, zip_uint64_t size) = 0;

    zip_error_t error_{};

private:
    static zip_int64_t callback(void* stream, void* data, zip_uint64_t size,
                                zip_source_cmd_t command) noexcept {
        auto& self = *static_cast<ZipStream*>(stream);
        if (command == ZIP_SOURCE_ERROR) return zip_error_to_data(&self.error_, data, size);
        try {
            return self.perform(command, data, size);
        } catch (...) {
            if (!self.failure_) self.failure_ = std::current_exception();
            zip_error_set(&self.error_, ZIP_ER_INTERNAL, 0);
            return -1;
        }
    }

    std::exception_ptr& failure_;
};

class MemberStream : public ZipStream {
public:
    MemberStream(const ZipMember& member, std::exception_ptr& failure)
        : ZipStream(failure), member_(member) {}

private:
    zip_int64_t perform(zip_source_cmd_t command, void* data, zip_uint64_t size) override {
        switch (command) {
            case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_READABLE;
            case ZIP_SOURCE_READ: return read(static_cast<char*>(data), size);
            case ZIP_SOURCE_STAT: {
                auto* status = static_cast<zip_stat_t*>(data);
                zip_stat_init(status);
                status->size = member_.size;
                status->valid = ZIP_STAT_SIZE;
                return sizeof *status;
            }
            default: return 0;
        }
    }

    zip_int64_t read(char* out, std::size_t room) {
        for (; taken_ == piece_.size() && produced_ < member_.size; taken_ = 0) {
            throw_if_interrupted();
            piece_ = member_.next_piece();
            produced_ += piece_.size();
        }
        const std::size_t count = piece_.copy(out, room, taken_);
        taken_ += count;
        return static_cast<zip_int64_t>(count);
    }

    const ZipMember& member_;
    std::string piece_;
    std::size_t taken_ = 0;
    std::uint64_t produced_ = 0;
};

/// libzip sees an archive that does not exist yet, and goes back to complete each member's header.
class ArchiveStream : public ZipStream {
public:
    ArchiveStream(OutputFile& file, std::exception_ptr& failure)
        : ZipStream(failure), file_(file) {}

private:
    zip_int64_t perform(zip_source_cmd_t command, void* data, zip_uint64_t size) override {
        switch (command) {
            case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_WRITABLE;
            case ZIP_SOURCE_STAT: zip_error_set(&error_, ZIP_ER_READ, ENOENT); return -1;
            case ZIP_SOURCE_TELL_WRITE: return position_;
            case ZIP_SOURCE_SEEK_WRITE:
                position_ =
                    zip_source_seek_compute_offset(position_, file_.size(), data, size, &error_);
                return position_ < 0 ? -1 : 0;
            case ZIP_SOURCE_WRITE:
                file_.write_at(position_, {static_cast<const char*>(data), size});
                position_ += static_cast<zip_int64_t>(size);
                return static_cast<zip_int64_t>(size);
            default: return 0;
        }
    }

    OutputFile& file_;
    zip_int64_t position_ = 0;
};

/// Takes over the source, also if it fails. Returns libzip's reason in `cause`.
zip_t* open_archive(zip_source_t* source, int flags, std::string& cause) {
    if (source == nullptr) throw std::bad_alloc();
    zip_error_t error;
    zip_error_init(&error);
    zip_t* archive = zip_open_from_source(source, flags, &error);
    if (archive == nullptr) zip_source_free(source);
    cause = zip_error_strerror(&error);
    zip_error_fini(&error);
    return archive;
}

}  // namespace

void write_zip(OutputFile& file, const std::vector<ZipMember>& members) {
    constexpr zip_uint16_t noon = 12 << 11;  // No time zone skips that hour.
    constexpr zip_uint16_t first_of_january_1980 = 0x21;
    std::exception_ptr failure;
    ArchiveStream output(file, failure);
    std::deque<MemberStream> inputs;
    std::string cause;
    std::unique_ptr<zip_t, void (*)(zip_t*)> archive(
        open_archive(output.source(), ZIP_CREATE, cause), zip_discard);
    const auto require = [&](bool succeeded) {
        if (failure) std::rethrow_exception(failure);
        if (!succeeded)
            throw Error("libzip cannot write the archive: {}",
                        archive ? zip_strerror(archive.get()) : cause);
    };
    require(archive != nullptr);
    for (const ZipMember& member : members) {
        zip_source_t* source = inputs.emplace_back(member, failure).source();
        const zip_int64_t index = zip_file_add(archive.get(), member.name.c_str(), source, 0);
        if (index < 0) zip_source_free(source);
        require(index >= 0 &&
                zip_set_file_compression(archive.get(), index, ZIP_CM_STORE, 0) == 0 &&
                zip_file_set_dostime(archive.get(), index, noon, first_of_january_1980, 0) == 0);
    }
    zip_t* closing = archive.release();
    if (zip_close(closing) != 0) archive.reset(closing);
    require(archive == nullptr);
}

ZipArchive::ZipArchive(InputFile file) : file_(std::move(file)), archive_(nullptr, zip_discard) {
    const std::string_view bytes = file_.bytes.view();
    std::string cause;
    archive_.reset(open_archive(zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr),
                                ZIP_RDONLY, cause));
    if (!archive_) refuse(cause);
    for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
        const char* name = zip_get_name(archive_.get(), index, 0);
        if (name == nullptr) refuse(zip_strerror(archive_.get()));
        members_.emplace_back(name);
    }
}

ZipArchive::Sizes ZipArchive::sizes(const std::string& member) const {
    zip_stat_t status;
    if (zip_stat(archive_.get(), member.c_str(), 0, &status) != 0)
        refuse(fmt::format("it has no {}", printable(member)));
    return {std::min<std::uint64_t>(status.comp_size, file_.bytes.view().size()), status.size};
}

void ZipArchive::read(const std::string& member,
                      const std::function<void(std::string_view)>& visit) const {
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> stream(
        zip_fopen(archive_.get(), member.c_str(), 0), zip_fclose);
    if (!stream) refuse(fmt::format("{}: {}", member, zip_strerror(archive_.get())));
    std::array<char, 1 << 16> piece{};
    std::uint64_t left = sizes(member).unpacked;
    while (const zip_int64_t count = zip_fread(stream.get(), piece.data(), piece.size())) {
        if (count < 0) refuse(zip_file_strerror(stream.get()));
        if (static_cast<std::uint64_t>(count) > left) refuse("a part is larger than it says");
        left -= count;
        throw_if_interrupted();
        visit({piece.data(), static_cast<std::size_t>(count)});
    }
}

void ZipArchive::refuse(std::string_view cause) const {
    throw Error("{} is a ZIP archive that cannot be read ({}); copy or save it again", file_.name,
                cause);
}

}  // namespace muxflow::host
