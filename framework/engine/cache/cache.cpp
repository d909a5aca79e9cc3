// An entry is a head and its digest; then the tables; then a snapshot of the network. The build is
// part of every key, so no other build ever reads an entry, and the layout is free to change.
#include "engine/cache/cache.hpp"

#include "base/parallel.hpp"
#include "data/network/snapshot.hpp"
#include "data/table/binary.hpp"
#include "io/draft_file.hpp"

namespace muxflow::host {
namespace {

std::string tables_as_bytes(const std::vector<NamedTable>& tables) {
    BinaryWriter out;
    for (const NamedTable& named : tables) put_table(*named.table, out.put(named.name));
    return out.take();
}

std::string entry_head(Digest key, const CacheEntry& entry, std::string_view tables) {
    BinaryWriter out;
    out.put(key, entry.result.has_value(), entry.result && entry.result->network, tables.size(),
            digest_of(tables), entry.preview, entry.log.warnings, entry.log.notes,
            entry.log.read.size());
    for (const FileRecord& file : entry.log.read)
        out.put(file.path, file.bytes, file.sha256, file.digest);
    // Padding aligns the snapshot's arrays.
    std::string head = out.take();
    head.append(-(head.size() + tables.size()) % 8, '\0');
    return BinaryWriter().put(head, digest_of(head)).take();
}

/// Reads one entry. Its functions throw Error where the bytes are not what was written.
class EntryFile {
public:
    EntryFile(const std::filesystem::path& path, Digest key) : bytes_(Bytes::of_file(path)) {
        BinaryReader whole(bytes_.view());
        const auto head_bytes = whole.next<std::string_view>();
        require(whole.next<Digest>() == digest_of(head_bytes));
        BinaryReader head(head_bytes);
        require(head.next<Digest>() == key);
        head.get(has_result_, has_network_, tables_size_, tables_digest_, entry_.preview,
                 entry_.log.warnings, entry_.log.notes);
        entry_.log.read.resize(head.next<std::size_t>());
        for (FileRecord& file : entry_.log.read)
            head.get(file.path, file.bytes, file.sha256, file.digest);
        body_ = whole.rest();
    }

    bool has_result() const { return has_result_; }

    void check_result() const {
        require(body_.size() >= tables_size_ && digest_of(tables()) == tables_digest_);
        require(!has_network_ || snapshot_is_whole(snapshot()));
    }

    CacheEntry entry(bool and_result) {
        if (!and_result) return entry_;
        require(has_result_);
        check_result();
        Result& result = entry_.result.emplace();
        for (BinaryReader in(tables()); !in.rest().empty();)
            result.tables.push_back({in.next<std::string>(), get_table(in)});
        if (has_network_) result.network = read_snapshot(bytes_.part(snapshot()), "the cache");
        return std::move(entry_);
    }

private:
    static void require(bool sound) {
        if (!sound) throw Error("the entry is damaged");
    }
    std::string_view tables() const { return body_.substr(0, tables_size_); }
    std::string_view snapshot() const { return body_.substr(tables_size_); }

    Bytes bytes_;
    std::string_view body_;
    bool has_result_ = false;
    bool has_network_ = false;
    std::size_t tables_size_ = 0;
    Digest tables_digest_;
    CacheEntry entry_;
};

}  // namespace

std::filesystem::path Cache::path_of(Digest key) const {
    const std::string name = key.hex();
    return folder_ / name.substr(0, 2) / name.substr(2);
}

CacheState Cache::state_of(Digest key, bool and_result) const try {
    if (std::error_code ignored; !std::filesystem::exists(path_of(key), ignored))
        return CacheState::missing;
    const EntryFile file(path_of(key), key);
    if (and_result) file.check_result();
    return file.has_result() ? CacheState::whole : CacheState::log_only;
} catch (const Error&) {
    return CacheState::damaged;
}

std::optional<CacheEntry> Cache::read(Digest key, bool and_result) const try {
    if (std::error_code ignored; !std::filesystem::exists(path_of(key), ignored))
        return std::nullopt;
    return EntryFile(path_of(key), key).entry(and_result);
} catch (const Error&) {
    return std::nullopt;
}

void Cache::write(Digest key, const CacheEntry& entry) const try {
    const auto improves = [&] {
        const CacheState there = state_of(key, true);
        return there != CacheState::whole && (entry.result || there != CacheState::log_only);
    };
    if (!improves()) return;
    const std::filesystem::path path = path_of(key);
    std::filesystem::create_directories(path.parent_path());
    DraftFile file(path);
    const std::string tables = entry.result ? tables_as_bytes(entry.result->tables) : "";
    const std::string head = entry_head(key, entry, tables);
    file.write(head);
    file.write(tables);
    if (entry.result && entry.result->network) {
        write_snapshot(*entry.result->network, [&](std::string_view bytes) {
            throw_if_interrupted();
            file.write(bytes);
        });
    }
    // The file is not flushed to disk: after a power cut, the digests reveal any damage.
    if (!file.publish_if_new() && improves()) file.publish();
} catch (const std::system_error& error) {
    throw Error("cannot write to the cache {}: {}; choose another folder with --cache",
                folder_.string(), error.code().message());
}

void Cache::refresh() const {
    std::error_code ignored;
    for (const auto& shard : std::filesystem::directory_iterator(folder_, ignored))
        const std::filesystem::directory_iterator opened(shard.path(), ignored);
}

double Cache::seconds_to_read(const Result& result) {
    constexpr double bytes_per_second = 500e6;
    std::size_t bytes = 0;
    for (const NamedTable& named : result.tables) bytes += table_bytes(*named.table);
    if (result.network) {
        for (const Csr* csr : {&result.network->intralayer(), &result.network->interlayer()})
            bytes += 4 * csr->targets.size() + 8 * csr->weights.size();
        bytes +=
            8 * std::size_t{result.network->replicas()} + 64 * std::size_t{result.network->nodes()};
    }
    return static_cast<double>(bytes) / bytes_per_second;
}

}  // namespace muxflow::host
