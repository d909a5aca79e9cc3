#include "support/output_file.hpp"

#include "support/error.hpp"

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
                "cannot write {}: a link leads out of the output folder; remove the link or choose "
                "another path",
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
    hash_.add(bytes);
    record_.bytes += bytes.size();
    draft_->write(bytes);
} catch (const std::system_error& error) {
    fail(error);
}

FileRecord OutputFile::commit() try {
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
