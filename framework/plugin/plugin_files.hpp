// PluginFiles holds the files that a plugin reads and writes in one run.
#pragma once

#include <map>

#include <muxflow/extensions.h>

#include "io/text/row_reader.hpp"
#include "op/context.hpp"

namespace muxflow::host {

/// `param` is always the name of a parameter that holds a path.
class PluginFiles {
public:
    PluginFiles(const Op& op, Context& context, std::string encoding)
        : op_(op), context_(context), encoding_(std::move(encoding)) {}

    std::string_view read(const std::string& param, bool as_text);
    const muxflow_text_row* next_row(const std::string& param, char delimiter);
    /// Returns "file:line" while rows are being read, and else nothing.
    std::string place() const;

    void write(const std::string& param, std::string_view bytes);
    /// Publishes the output files. Throws if one was not written.
    void commit();

private:
    struct Output {
        Output(const std::filesystem::path& folder, const std::string& path) : file(folder, path) {}
        OutputFile file;
        std::string buffer;
    };

    const std::string& path_of(const std::string& param, ParamType type) const;
    const TextFile& text_of(const std::string& param);

    const Op& op_;
    Context& context_;
    std::string encoding_;
    std::map<std::string, Bytes> bytes_;
    std::map<std::string, TextFile> texts_;
    std::map<std::string, RowReader> readers_;
    std::map<std::string, Output> outputs_;
    std::string reading_;
    Names fields_;
    std::vector<const char*> field_pointers_;
    muxflow_text_row row_{};
};

}  // namespace muxflow::host
