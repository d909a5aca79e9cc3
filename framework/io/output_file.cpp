#include "io/output_file.hpp"

#include "base/error.hpp"

namespace muxflow::host {

namespace fs = std::filesystem;

bool lies_within(const fs::path& path, const fs::path& folder) {
    const fs::path relative = path.lexically_normal().lexically_relative(folder.lexically_normal());
    return !relative.empty() && *relative.begin() != "..";
}

OutputFile::OutputFile(const fs::path& folder, const fs::path& name)
    : target_((folder / name.lexically_normal())) {
    record_.path = name.lexically_normal().string();
    const fs::path parent = target_.parent_path();
    try {
        fs::create_directories(folder);
        if (!lies_within(fs::weakly_canonical(parent), fs::canonical(folder))) {
            throw Error(
                "cannot write {}: a symbolic link leads out of the output folder; remove the link "
                "or choose another path",
                target_.string());
        }
        fs::create_directories(parent);
    } catch (const fs::filesystem_error& error) {
        throw Error("cannot make the folder {}: {}; choose another with --out", parent.string(),
                    error.code().message());
    }

    try {
        draft_.emplace(target_);
    } catch (const std::system_error& error) {
        fail(error);
    }
}

void OutputFile::write(std::string_view bytes) try {
    if (!hash_is_stale_) hash_.add(bytes);
    record_.bytes += bytes.size();
    draft_->write(bytes);
} catch (const std::system_error& error) {
    fail(error);
}

void OutputFile::write_at(std::uint64_t offset, std::string_view bytes) try {
    const std::string_view replacing = bytes.substr(0, size() - offset);
    if (!replacing.empty()) {
        hash_is_stale_ = true;
        draft_->overwrite(offset, replacing);
    }
    write(bytes.substr(replacing.size()));
} catch (const std::system_error& error) {
    fail(error);
}

FileRecord OutputFile::commit() try {
    if (hash_is_stale_) hash_ = Sha256();
    for (std::uint64_t hashed = 0; hash_is_stale_ && hashed < size();) {
        const std::string piece = draft_->read_back(hashed, std::size_t{1} << 20);
        hash_.add(piece);
        hashed += piece.size();
    }
    draft_->flush_to_disk();
    draft_->publish();
    record_.sha256 = hash_.finish();
    return record_;
} catch (const std::system_error& error) {
    fail(error);
}

void OutputFile::fail(const std::system_error& error) const {
    const int number = error.code().value();
    const bool full = number == ENOSPC || number == EDQUOT || number == EFBIG;
    throw Error("cannot write {}: {}; {}choose another folder with --out", target_.string(),
                error.code().message(), full ? "free some space or " : "");
}

}  // namespace muxflow::host
