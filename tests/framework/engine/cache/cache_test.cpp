#include "engine/cache/cache.hpp"

#include "data/network/snapshot.hpp"
#include "helpers/testing.hpp"

namespace muxflow::host {
namespace {

std::string as_snapshot(const Network& network) {
    std::string bytes;
    write_snapshot(network, [&](std::string_view piece) { bytes += piece; });
    return bytes;
}

CacheEntry sample_entry() {
    return {{{"a warning"}, {"a note"}, {{"a.csv", 3, "abc", {1, 2}}}, {}},
            "a preview",
            Result{random_sketch(5).network(), {{"t", table_from("node,x,n\na,0.1,\nb,,7\n")}}}};
}

TEST_CASE("a cache entry reads back whole, and its log alone never replaces it") {
    const Scratch scratch;
    const Cache cache(scratch.path());
    const CacheEntry entry = sample_entry();
    const Digest key{3, 4};
    CHECK(cache.state_of(key, true) == CacheState::missing);
    cache.write(key, {entry.log, entry.preview});
    CHECK(cache.state_of(key, true) == CacheState::log_only);
    CHECK_FALSE(cache.read(key, true));
    cache.write(key, entry);
    cache.write(key, {entry.log, entry.preview});

    const Result result = cache.read(key, true).value().result.value();
    CHECK(as_snapshot(result.network.value()) == as_snapshot(*entry.result->network));
    const Outcome outcome{{result, cache.read(key, false).value().log}};
    CHECK(outcome.texts("t.node") == Names{"a", "b"});
    CHECK(outcome.texts("t.x") == Names{"0.1", ""});
    CHECK(outcome.texts("t.n") == Names{"", "7"});
    CHECK(outcome.warnings() == "a warning");
    CHECK(outcome.log.read.at(0).digest == Digest{1, 2});
}

TEST_CASE("a cache entry that is cut or changed anywhere is never believed") {
    const Scratch scratch;
    const Cache cache(scratch.path());
    const Digest key{3, 4};
    cache.write(key, sample_entry());
    const std::string name = scratch.files().at(0);
    const std::string whole = scratch.read(name);
    for (std::size_t at = 0; at < whole.size(); at += 11) {
        CAPTURE(at);
        std::string changed = whole;
        changed[at] ^= 0x40;
        for (const std::string& bytes : {changed, whole.substr(0, at)}) {
            scratch.write(name, bytes);
            CHECK(cache.state_of(key, true) == CacheState::damaged);
            CHECK_FALSE(cache.read(key, true));
        }
    }
}

}  // namespace
}  // namespace muxflow::host
