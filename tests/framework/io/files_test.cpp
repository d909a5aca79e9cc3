#include "helpers/testing.hpp"
#include "io/zip.hpp"

namespace muxflow::host {
namespace {

TEST_CASE("an output file replaces the old one only when it is whole") {
    const Scratch folder;
    folder.write("sub/x", "old");
    {
        OutputFile abandoned(folder.path(), "sub/x");
        abandoned.write("half");
    }
    CHECK(folder.files() == Names{"sub/x"});
    CHECK(folder.read("sub/x") == "old");
    OutputFile file(folder.path(), "sub/x");
    file.write("abc");
    CHECK(file.commit().sha256 ==
          "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    CHECK(folder.read("sub/x") == "abc");
}

TEST_CASE("a link cannot lead an output out of its folder") {
    const Scratch folder;
    const Scratch outside;
    std::filesystem::create_directory_symlink(outside.path(), folder.path() / "link");
    CHECK_THROWS_WITH(OutputFile(folder.path(), "link/new/x"),
                      Contains("leads out of the output folder"));
    CHECK(std::filesystem::is_empty(outside.path()));
}

TEST_CASE("an output file that is overwritten in part has the hash of its last bytes") {
    const Scratch folder;
    OutputFile file(folder.path(), "x");
    file.write("xy");
    file.write_at(0, "a");
    file.write_at(1, "bc");
    CHECK(file.commit().sha256 == text_sha256("abc"));
    CHECK(folder.read("x") == "abc");
}

TEST_CASE("an archive reads back, and a member that fails leaves no file") {
    const Scratch folder;
    const std::string large(200'000, 'x');
    OutputFile file(folder.path(), "a.zip");
    write_zip(file,
              {{"empty", 0, {}}, {"large", 2 * large.size(), [&] { return std::string(large); }}});
    const FileRecord written = file.commit();
    CHECK(written.sha256 == text_sha256(folder.read("a.zip")));
    const ZipArchive archive({"a.zip", Bytes(folder.read("a.zip"))});
    CHECK(archive.members() == Names{"empty", "large"});
    std::string read;
    archive.read("large", [&](std::string_view piece) { read += piece; });
    CHECK(read == large + large);
    CHECK_THROWS_WITH(ZipArchive({"cut.zip", Bytes(folder.read("a.zip").substr(0, 999))}),
                      Contains("cut.zip is a ZIP archive that cannot be read"));

    OutputFile failing(folder.path(), "b.zip");
    CHECK_THROWS_WITH(
        write_zip(failing, {{"x", 1, []() -> std::string { throw Error("no more"); }}}), "no more");
    CHECK(folder.files() == Names{"a.zip"});
}

}  // namespace
}  // namespace muxflow::host
