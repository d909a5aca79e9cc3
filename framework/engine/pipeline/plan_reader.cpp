// Turns the text of a pipeline into a plan, or into diagnostics for all its faults.
#include <algorithm>

#include "engine/pipeline/graph.hpp"
#include "engine/pipeline/plan.hpp"
#include "engine/pipeline/step_checks.hpp"
#include "engine/pipeline/sweep_reader.hpp"
#include "engine/pipeline/toml.hpp"
#include "engine/pipeline/variables.hpp"
#include "io/paths.hpp"

namespace muxflow::host {
namespace {

constexpr std::int64_t pipeline_format = 1;

/// Step names become parts of file names, and a dot would read as STEP.TABLE.
bool valid_step_name(const std::string& name) {
    const auto allowed = [](unsigned char c) {
        return c >= 0x80 || std::isalnum(c) != 0 || c == '_' || c == '-';
    };
    return !name.empty() && name.size() <= 100 && std::ranges::all_of(name, allowed);
}

/// Reads the file's sections into a plan whose steps are not yet checked or connected.
class PlanReader {
public:
    PlanReader(Plan& plan, const Value::Map& top, const Catalogue& catalogue,
               Diagnostics& diagnostics)
        : plan_(plan), top_(top), catalogue_(catalogue), diagnostics_(diagnostics) {}

    void read(FileCheck& files) {
        Names known{"format", "name", "seed", "params", "sweep"};
        known.insert(known.end(), step_kind_names.begin(), step_kind_names.end());
        for (const Field& field : top_) {
            if (!contains(known, field.name))
                error(field.where, "unknown key or section '{}'{}", printable(field.name),
                      suggestion(field.name, known));
        }
        read_variables(files);
        if (const auto name = setting(top_, {.name = "name"})) plan_.name = to_plain_text(*name);
        if (const auto seed = setting(top_, {.name = "seed", .type = ParamType::integer}))
            plan_.seed = std::get<std::int64_t>(seed->data);
        for (const StepKind kind :
             {StepKind::load, StepKind::transform, StepKind::metric, StepKind::output}) {
            for (const Field& field : section(name_of(kind))) read_step(kind, field);
        }
        std::ranges::stable_sort(plan_.steps, std::less{}, &Step::where);
        if (plan_.steps.empty() && diagnostics_.empty())
            error({}, "the pipeline has no steps; begin with one such as [load.net]");
        warn_of_idle_axes();
        warn_of_missed_defaults();
    }

private:
    template <class... Args>
    void error(Position where, fmt::format_string<Args...> format, Args&&... args) {
        diagnostics_.push_back({where, fmt::format(format, std::forward<Args>(args)...)});
    }

    Value::Map section(std::string_view name) {
        const Field* field = find_named(top_, name);
        if (field == nullptr) return {};
        if (const auto* fields = field->value.as<Value::Map>()) return *fields;
        error(field->where, "'{0}' must be a section: write [{0}{1}]", name,
              contains(step_kind_names, name) ? ".NAME" : "");
        return {};
    }

    /// Reads a value that all runs share.
    std::optional<Value> setting(const Value::Map& keys, const ParamSpec& spec) {
        const Field* field = find_named(keys, spec.name);
        if (field == nullptr) return std::nullopt;
        if (plan_.axes_of(field->value) != 0) {
            error(field->value.where, "'{}' cannot be swept; {}", spec.name,
                  spec.name == "seed" ? "'repeat' under [sweep] gives each run a seed of its own"
                                      : "it must be the same in all runs");
            return std::nullopt;
        }
        const Value value = substitute(field->value, variables_, diagnostics_);
        return value.empty() ? std::nullopt : check_value(spec, value, diagnostics_);
    }

    void read_variables(FileCheck& files) {
        plan_.declared = section("params");
        for (const std::string& assignment : plan_.overrides) {
            if (find_named(plan_.declared, overridden_name(assignment)) != nullptr)
                apply_override(plan_.declared, assignment, diagnostics_);
        }
        const bool names_known = read_sweep_section(files);
        std::erase_if(plan_.declared,
                      [&](const Field& field) { return plan_.sweep.axis_with(field.name) != 0; });
        // A value that is empty counts as reported, so one fault does not become many.
        for (const std::string& name : names_known ? Names{} : variables_in({top_})) {
            if (find_named(plan_.declared, name) == nullptr && plan_.sweep.axis_with(name) == 0)
                plan_.declared.insert(plan_.declared.begin(), {name, {}});
        }
        variables_ = plan_.variables(0, diagnostics_);
        for (const std::string& assignment : plan_.overrides) check_override(assignment);
    }

    bool read_sweep_section(FileCheck& files) {
        const Field* field = find_named(top_, "sweep");
        if (field == nullptr) return true;
        Diagnostics reported_later;
        const Value::Map before_sweep = with_declared({}, plan_.declared, reported_later);
        Value::Map keys = section("sweep");
        for (Field& key : keys) {
            const std::size_t diagnostics_before = diagnostics_.size();
            key.value = substitute(key.value, before_sweep, diagnostics_);
            if (key.value.empty() && diagnostics_.size() == diagnostics_before)
                error(key.where, "'{}' uses a parameter that has no value before the sweep",
                      printable(key.name));
        }
        SweepReading reading = read_sweep(keys, field->where, plan_.overrides, variables_in({top_}),
                                          files, diagnostics_);
        plan_.sweep = std::move(reading.sweep);
        plan_.warnings = std::move(reading.warnings);
        return reading.names_known;
    }

    void check_override(const std::string& assignment) {
        const std::string name = overridden_name(assignment);
        for (const SweepAxis& axis : plan_.sweep.axes) {
            if (!contains(axis.names, name)) continue;
            if (axis.kind == SweepAxis::Kind::rows)
                error({}, "--set {}: the sweep's rows set it; change that file", printable(name));
            return;
        }
        if (find_named(variables_, name) == nullptr) {
            Value::Map known = variables_;
            apply_override(known, assignment, diagnostics_);  // This call only adds the diagnostic.
        } else if (!contains(variables_in({top_}), name)) {
            plan_.warnings.push_back(
                fmt::format("--set {0} changes nothing, since no step uses ${{{0}}}", name));
        }
    }

    void read_step(StepKind kind, const Field& field) {
        const auto* keys = field.value.as<Value::Map>();
        if (keys == nullptr)
            return error(field.where,
                         "'{}' stands outside a step; a step needs a name, as in [{}.NAME]",
                         printable(field.name), name_of(kind));
        if (!valid_step_name(field.name))
            error(field.where, "the name '{}' must consist of up to 100 letters, digits, _ and -",
                  printable(field.name));
        if (const Step* earlier = find_named(plan_.steps, field.name)) {
            return error(field.where, "a step '{}' stands on line {} too; rename one",
                         printable(field.name), earlier->where.line);
        }
        Step step{field.name, field.where, read_op(kind, field, *keys)};
        step.written = *keys;
        std::erase_if(step.written, [](const Field& key) { return key.name == "op"; });
        step.own_axes = plan_.axes_of({step.written});
        plan_.steps.push_back(std::move(step));
    }

    const Op* read_op(StepKind kind, const Field& step, const Value::Map& keys) {
        if (find_named(keys, "op") == nullptr)
            error(step.where, "the step '{}' has no 'op'; 'muxflow ops' lists them",
                  printable(step.name));
        const auto name = setting(keys, {.name = "op"});
        if (!name) return nullptr;
        const Op* op = catalogue_.find(to_plain_text(*name), kind);
        if (op == nullptr) {
            error(name->where, "{}", catalogue_.unknown_op(to_plain_text(*name), kind));
        } else if (kind == StepKind::load && op->kind == StepKind::output && op->gathers_runs) {
            error(name->where, R"('{}' writes files; to read one, use "edgelist" or "table")",
                  op->name);
            return nullptr;
        } else if (op->kind != kind) {
            error(name->where, "'{}' belongs in another section: write [{}.{}]", op->name,
                  name_of(op->kind), printable(step.name));
        }
        return op;
    }

    void warn_of_idle_axes() {
        SweepAxes used = 0;
        for (const Step& step : plan_.steps)
            used |= step.own_axes |
                    (step.op != nullptr && step.op->random ? plan_.sweep.repeat_axis() : 0);
        for (const SweepAxis& axis : plan_.sweep.axes) {
            if ((plan_.sweep.axis_with(axis.names.front()) & used) != 0 || axis.size == 1) continue;
            plan_.warnings.push_back(
                axis.kind == SweepAxis::Kind::repeat
                    ? "no step is random, so all repeats give the same numbers"
                    : fmt::format(
                          "no step uses {}, so sweeping gives the same numbers in each run; "
                          "write \"${{{}}}\" where it belongs",
                          list_of(axis.names, "or"), axis.names.back()));
        }
    }

    void warn_of_missed_defaults() {
        for (const std::string& swept : plan_.sweep.names()) {
            for (const Field& declared : plan_.declared) {
                if (lowercase(declared.name) == lowercase(swept))
                    plan_.warnings.push_back(
                        fmt::format("the sweep sets '{}', so '{}' keeps its value from [params]; "
                                    "if they are one, spell them alike",
                                    swept, declared.name));
            }
        }
    }

    Plan& plan_;
    const Value::Map& top_;
    const Catalogue& catalogue_;
    Diagnostics& diagnostics_;
    Value::Map variables_;  ///< These are the first run's values.
};

/// A file of a later format may mean anything, so nothing else in it is judged.
bool format_is_known(const Value::Map& top, Diagnostics& diagnostics) {
    const Field* format = find_named(top, "format");
    const auto* number = format != nullptr ? format->value.as<std::int64_t>() : &pipeline_format;
    if (number != nullptr && *number == pipeline_format) return true;
    diagnostics.push_back(
        {format->value.where,
         fmt::format("this muxflow reads format = {}, not {}; correct it or upgrade muxflow",
                     pipeline_format, printable(to_toml(format->value)))});
    return false;
}

}  // namespace

Plan make_plan(Source source, const Catalogue& catalogue, const PlanOptions& options) {
    Plan plan{.source = std::move(source), .overrides = options.overrides};
    plan.input_folder = options.input_folder.value_or(plan.source.path.parent_path());
    Diagnostics diagnostics;
    if (const auto top = parse_toml(plan.source.text, diagnostics);
        top && format_is_known(*top, diagnostics)) {
        FileCheck files(plan.input_folder, options.output_folder);
        files.protect(plan.source.path);
        PlanReader(plan, *top, catalogue, diagnostics).read(files);
        check_steps(plan, files, diagnostics);
        files.check_inputs_survive(diagnostics);
        sort_steps(plan.steps, diagnostics);
    }
    const bool named_like_data =
        contains(Names{".csv", ".tsv", ".txt", ".edges", ".gz", ".sif", ".mpx", ".net"},
                 lowercase_extension(plan.source.path));
    if (plan.steps.empty() && !diagnostics.empty() && named_like_data)
        diagnostics.front().message +=
            "; if this file is a network, 'muxflow init' writes a pipeline for it";
    if (diagnostics.empty()) plan.tasks = TaskGraph(plan, diagnostics);
    if (!diagnostics.empty()) throw PipelineError(plan.source, std::move(diagnostics));
    return plan;
}

}  // namespace muxflow::host
