// An op's declaration. It alone drives checking, `muxflow ops` and the reference in the manual.
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "data/network/network.hpp"
#include "data/table/table.hpp"
#include "op/params.hpp"
#include "op/recognition.hpp"

namespace muxflow::host {

class Context;

enum class StepKind { load, transform, metric, output };
/// As pipeline files spell them.
inline constexpr std::array<std::string_view, 4> step_kind_names{"load", "transform", "metric",
                                                                 "export"};

inline std::string_view name_of(StepKind kind) {
    return step_kind_names.at(static_cast<std::size_t>(kind));
}

enum class CellType { real, integer, text, node, layer };

/// What a column is to a plot. See MUXFLOW_HINT_DETAIL and those after it.
enum class Hint { none, detail, spread, mask, mark, mark_by_share, merged, height };

struct ColumnSpec {
    std::string name;
    CellType type = CellType::real;
    ColumnRole role = ColumnRole::value;
    std::string help{};
    Hint hint = Hint::none;
    bool nominal = false;  ///< A key whose numbers are names.
};

/// What a table has one row for.
enum class RowKind { one, nodes, layers, replicas, layer_pairs, custom };

struct TableSpec {
    std::string name;
    std::string help;
    RowKind rows = RowKind::custom;
    std::vector<ColumnSpec> columns{};  ///< Keys included. Empty if only the data can tell.
    std::optional<Field> only_if{};     ///< The parameter value that asks for this table.

    /// For columns that only the data tells.
    Hint (*hint_by_name)(std::string_view) = nullptr;

    Hint hint_for(std::string_view column) const;
    Names key_names() const;
    bool given(const Params& params) const;
};

/// The key columns that a kind of rows implies.
std::vector<ColumnSpec> key_columns(RowKind rows);

struct NamedTable {
    std::string name;
    SharedTable table;
};

/// What a step gives.
struct Result {
    std::optional<Network> network{};
    std::vector<NamedTable> tables{};
};

/// A table or network that a step takes from another.
struct InputSpec {
    std::string param;
    std::string name;  ///< As the pipeline writes it: "rank" or "rank.summary".
    std::string step;
    const TableSpec* table = nullptr;  ///< Null for the network.
    Position where{};
};

/// What an op's own check sees of a step whose single parameters are sound.
struct StepCheck {
    const Params& params;
    const std::vector<InputSpec>& inputs;
    Position where;
    Diagnostics& diagnostics;
    /// The files that the step writes. Those named by an output_file parameter are here already.
    std::vector<std::filesystem::path>& outputs;
    Names swept{};  ///< The leading columns of a stacked table.

    void error(std::string_view param, std::string message) const {
        const Value* value = params.find(param);
        diagnostics.push_back({value != nullptr ? value->where : where, std::move(message)});
    }
};

/// Whether the declarations tell all columns of the inputs, and these can be joined.
bool check_joinable(const StepCheck& check);

/// An input file, from the pipeline's folder, and what it is to its step.
struct FoundFile {
    std::filesystem::path path;
    std::string role;
};

struct Op {
    std::string name;
    StepKind kind = StepKind::metric;
    std::string help;
    std::vector<ParamSpec> params{};
    bool gives_network = false;
    std::vector<TableSpec> tables{};
    bool random = false;
    /// It refuses files that are not text, so the cache need not hash those.
    bool reads_only_text = false;
    /// The network that it gives has the very edges of its input, as after coupling.
    bool keeps_edges = false;
    /// Runs with the inputs that exist, even if the steps behind others failed.
    bool takes_what_finished = false;
    /// Takes its tables from all runs of a sweep at once, as stacks.
    bool gathers_runs = false;
    /// Makes pictures. It waits for all steps but exports, and is told the run's story.
    bool draws = false;
    /// Whether a `network` that is left out means the likeliest one. In a sweep, of the first run.
    bool (*needs_network)(const Params&) = nullptr;
    std::function<void(const StepCheck&)> check{};
    std::function<Result(Context&)> run{};
    /// The files that it reads beyond those of its input_file parameters.
    std::function<std::vector<FoundFile>(const Params&, const std::filesystem::path&)> find_files{};
    /// An export that writes whole tables says in which file one of its inputs ends up.
    std::filesystem::path (*file_with_table)(const Params&, const InputSpec&) = nullptr;
    /// A loader says here how well a file fits its format, for `muxflow init`.
    std::function<Match(const FileSample&)> recognise{};
    /// It then guesses its parameters for the files that it won. Without this, one file is `path`.
    std::vector<Guess> (*guess)(std::span<const FileSample>) = nullptr;
    std::optional<std::string> sample_file{};  ///< `plugin check` tries the op on these bytes.
    std::filesystem::path library{};           ///< Of its plugin.
    std::string plugin_version{};

    /// Empty for an op of the host's own.
    std::string plugin() const { return library.empty() ? "" : name.substr(0, name.find('.')); }
    /// All that a run would read. Where that run would fail, some may be missing.
    std::vector<FoundFile> files_read(const Params& given,
                                      const std::filesystem::path& folder) const;
};

/// The parameter `input` of transforms and metrics.
ParamSpec network_input();

}  // namespace muxflow::host
