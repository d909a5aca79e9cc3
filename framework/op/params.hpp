// Parameters: how an op declares them, and their values once checked.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "base/hash/digest.hpp"
#include "base/strings.hpp"
#include "op/value.hpp"

namespace muxflow::host {

enum class ParamType {
    boolean,
    integer,
    real,
    text,
    reals,         ///< A number or a list of them; checked, always a list.
    texts,         ///< One or a list; checked, always a list.
    groups,        ///< A table of lists of labels.
    factors,       ///< A table of numbers.
    input_files,   ///< Paths or patterns as in `texts`, or a table of paths.
    texts_or_map,  ///< A list of texts, or a table of them.
    nodes,         ///< A list of labels, or the name of a table.
    layers,        ///< Likewise.
    seeds,         ///< Likewise, but the table's layers and weights count.
    network,       ///< The name of a step.
    table,         ///< STEP for its first table, or STEP.TABLE.
    tables,        ///< One such name or a list; checked, always a list.
    steps,  ///< Likewise, but STEP means all its tables. Left out: all metric and summarize steps.
    input_file,   ///< From the pipeline's folder.
    output_file,  ///< From the output folder.
    output_folder,
};

/// As `muxflow ops --json` prints it.
std::string_view name_of(ParamType type);

struct Bound {
    double value = 0;
    bool inclusive = true;
};

struct ParamSpec {
    std::string name;
    ParamType type = ParamType::text;
    std::string help;
    bool required = false;
    Value default_value{};
    Names choices{};
    std::optional<Bound> low{};
    std::optional<Bound> high{};
    bool may_be_empty = false;  ///< For a list.
};

/// The first choice is the default.
ParamSpec choice_param(std::string name, std::string help, Names choices);

/// What a parameter takes, in words: "a number, at least 0 and below 1".
std::string describe_values(const ParamSpec& spec);

/// A mistake in a pipeline.
struct Diagnostic {
    Position where;
    std::string message;
};
using Diagnostics = std::vector<Diagnostic>;

/// `value` in the one form that ops read, or nothing and a fault.
std::optional<Value> check_value(const ParamSpec& spec, const Value& value,
                                 Diagnostics& diagnostics);

Digest digest_of(const Value::Map& fields);

/// Checked parameters with their defaults, in the order declared.
class Params {
public:
    Params() = default;

    /// `where` is the step's own place, for what is missing. An empty value has a fault already.
    Params(const std::vector<ParamSpec>& specs, const Value::Map& given, Position where,
           Diagnostics& diagnostics);

    const Value::Map& fields() const { return fields_; }
    /// Of names and values, wherever and in whichever order they were written.
    Digest digest() const { return digest_of(fields_); }

    /// Null if it was left out and has no default.
    const Value* find(std::string_view name) const;

    template <class T>
    const T* find(std::string_view name) const {
        const Value* value = find(name);
        return value != nullptr ? value->as<T>() : nullptr;
    }

    template <class T>
    const T& get(std::string_view name) const {
        if (const T* value = find<T>(name)) return *value;
        throw Error("the parameter '{}' is needed here; set it", name);
    }

    const std::string& text(std::string_view name) const { return get<std::string>(name); }

private:
    Value::Map fields_;
};

}  // namespace muxflow::host
