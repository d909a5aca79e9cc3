// A run records its inputs and outputs by their SHA-256 hashes.
#pragma once

#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace muxflow::host {

class Sha256 {
public:
    Sha256();
    void add(std::string_view bytes);
    /// Returns the hash in hexadecimal, as sha256sum prints it.
    std::string finish();

private:
    std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> state_;
};

/// Hashes a short text. Unlike sha256(), it goes on after Ctrl-C.
inline std::string text_sha256(std::string_view text) {
    Sha256 hash;
    hash.add(text);
    return hash.finish();
}

}  // namespace muxflow::host
