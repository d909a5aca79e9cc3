#include "base/hash/sha256.hpp"

#include <array>

#include <openssl/crypto.h>
#include <openssl/evp.h>

#include "base/error.hpp"

namespace muxflow::host {
namespace {

void check_openssl(bool succeeded) {
    if (!succeeded) throw Error("OpenSSL cannot compute SHA-256; check its configuration");
}

EVP_MD_CTX* new_digest() {
    // The pool's threads outlive main. OpenSSL's clean-up at exit would pull their state from
    // under them.
    static const bool started = OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, nullptr) == 1;
    check_openssl(started);
    return EVP_MD_CTX_new();
}

}  // namespace

Sha256::Sha256() : state_(new_digest(), EVP_MD_CTX_free) {
    check_openssl(state_ && EVP_DigestInit_ex(state_.get(), EVP_sha256(), nullptr) == 1);
}

void Sha256::add(std::string_view bytes) {
    check_openssl(EVP_DigestUpdate(state_.get(), bytes.data(), bytes.size()) == 1);
}

std::string Sha256::finish() {
    std::array<unsigned char, 32> digest{};
    check_openssl(EVP_DigestFinal_ex(state_.get(), digest.data(), nullptr) == 1);
    std::string hex;
    for (const unsigned char byte : digest) hex += fmt::format("{:02x}", byte);
    return hex;
}

}  // namespace muxflow::host
