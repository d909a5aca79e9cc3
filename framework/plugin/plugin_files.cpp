#include "plugin/plugin_files.hpp"

#include "io/decompress.hpp"
#include "op/text_input.hpp"

namespace muxflow::host {

const std::string& PluginFiles::path_of(const std::string& param, ParamType type) const {
    const ParamSpec* spec = find_named(op_.params, param);
    if (spec == nullptr || spec->type != type)
        throw Error("the plugin uses '{}' as an {}, and does not declare it so", param,
                    name_of(type));
    return context_.params.text(param);
}

const TextFile& PluginFiles::text_of(const std::string& param) {
    if (!texts_.contains(param))
        texts_.emplace(param,
                       read_text(context_, path_of(param, ParamType::input_file), encoding_));
    return texts_.at(param);
}

std::string_view PluginFiles::read(const std::string& param, bool as_text) {
    if (as_text) return text_of(param).text();
    if (!bytes_.contains(param)) {
        const std::string& path = path_of(param, ParamType::input_file);
        const InputFile stored = context_.open(path);
        bytes_.emplace(param, unpacked(stored).bytes);
        context_.record(path, stored);
    }
    return bytes_.at(param).view();
}

const muxflow_text_row* PluginFiles::next_row(const std::string& param, char delimiter) {
    throw_if_interrupted();
    reading_.clear();  // The reader's own errors name their line.
    RowReader& reader =
        readers_.try_emplace(param, text_of(param), Dialect{delimiter}).first->second;
    fields_.clear();
    if (reader.next()) {
        fields_.assign(reader.fields().begin(), reader.fields().begin() + reader.filled_width());
        reading_ = param;
    } else {
        readers_.erase(param);  // A second pass starts at the top.
    }
    field_pointers_.clear();
    for (const std::string& field : fields_) field_pointers_.push_back(field.c_str());
    row_ = {sizeof row_, static_cast<std::uint32_t>(fields_.size()), field_pointers_.data()};
    return &row_;
}

std::string PluginFiles::place() const {
    return reading_.empty() ? "" : texts_.at(reading_).place(readers_.at(reading_).row_start());
}

void PluginFiles::write(const std::string& param, std::string_view bytes) {
    Output& output =
        outputs_.try_emplace(param, context_.output_folder, path_of(param, ParamType::output_file))
            .first->second;
    output.buffer += bytes;
    if (output.buffer.size() < 1 << 16) return;
    throw_if_interrupted();
    output.file.write(std::exchange(output.buffer, {}));
}

void PluginFiles::commit() {
    for (const ParamSpec& param : op_.params) {
        if (param.type == ParamType::output_file && context_.params.find(param.name) != nullptr &&
            !outputs_.contains(param.name))
            throw Error("the plugin did not write the file '{}'", param.name);
    }
    for (auto& [param, output] : outputs_) output.file.write(output.buffer);
    for (auto& [param, output] : outputs_) context_.commit(output.file);
}

}  // namespace muxflow::host
