#include "op/recognition.hpp"

#include "io/paths.hpp"

namespace muxflow::host {

FileSample::FileSample(const std::filesystem::path& path)
    : path_(path), stored_{path.string(), Bytes::of_file(path)} {}

bool FileSample::name_ends_with(std::string_view suffix) const {
    return lowercase(without_compression(path_).filename().string()).ends_with(lowercase(suffix));
}

const TextFile& FileSample::text() const {
    if (!text_) text_ = decode_file(stored_).file;
    return *text_;
}

Value list_value(const Names& texts) {
    Value::List list;
    for (const std::string& text : texts) list.push_back({text});
    return {std::move(list)};
}

}  // namespace muxflow::host
