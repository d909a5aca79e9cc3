#include "support/output_file.hpp"

#include <algorithm>
#include <cerrno>
#include <fcntl.h>
#include <random>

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

    // A draft without a name leaves nothing behind even if the process is killed. Some file
    // systems, NFS among them, do not offer that.
    draft_ = parent / fmt::format(".muxflow-{:08x}.part", std::random_device{}());
    file_ = Descriptor(open(parent.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666));
    if (!file_.valid()) {
        file_ = Descriptor(open(draft_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666));
        if (!file_.valid()) fail();
        draft_has_name_ = true;
    }
}

OutputFile::~OutputFile() {
    if (draft_has_name_) unlink(draft_.c_str());
}

void OutputFile::write(std::string_view bytes) {
    hash_.add(bytes);
    record_.bytes += bytes.size();
    while (!bytes.empty()) {
        const ssize_t written = ::write(file_.get(), bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail();
        bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
}

FileRecord OutputFile::commit() {
    if (fdatasync(file_.get()) != 0) fail();
    if (!draft_has_name_) {
        const std::string handle = fmt::format("/proc/self/fd/{}", file_.get());
        if (linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW) != 0)
            fail();
        draft_has_name_ = true;
    }
    if (rename(draft_.c_str(), target_.c_str()) != 0) fail();
    draft_has_name_ = false;
    record_.sha256 = hash_.finish();
    return record_;
}

void OutputFile::fail() const {
    const bool full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    const std::string reason = system_error_text();
    throw Error("cannot write {}: {}; {}choose another folder with --out", target_.string(), reason,
                full ? "free some space or " : "");
}

}  // namespace muxflow::host
