#include "op/recognition.hpp"

#include "io/paths.hpp"
#include "io/workbook.hpp"

namespace muxflow::host {

FileSample::FileSample(const std::filesystem::path& path)
    : path_(path), stored_{path.string(), Bytes::of_file(path)} {}

bool FileSample::name_ends_with(std::string_view suffix) const {
    return lowercase(without_compression(path_).filename().string()).ends_with(lowercase(suffix));
}

const TextFile& FileSample::text() const {
    return tables().front();
}

const std::vector<TextFile>& FileSample::tables() const {
    if (!tables_.empty()) return tables_;
    if (!is_workbook(stored_)) return tables_ = {decode_file(stored_).file};
    const Workbook workbook(stored_);
    std::vector<TextFile> sheets;
    for (const std::string& sheet : workbook.filled_sheets())
        sheets.push_back(workbook.sheet_text(sheet));
    return tables_ = std::move(sheets);
}

Value list_value(const Names& texts) {
    Value::List list;
    for (const std::string& text : texts) list.push_back({text});
    return {std::move(list)};
}

}  // namespace muxflow::host
