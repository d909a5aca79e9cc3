#include "pipeline/plan.hpp"

#define XXH_INLINE_ALL
#include <algorithm>

#include <xxhash.h>

#include "pipeline/files.hpp"
#include "pipeline/graph.hpp"
#include "pipeline/references.hpp"
#include "pipeline/toml.hpp"
#include "pipeline/variables.hpp"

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

/// Reads the file's sections into a plan whose steps are not yet tied to each other.
class PlanReader {
public:
    PlanReader(Plan& plan, const Catalogue& catalogue, Faults& faults)
        : plan_(plan), catalogue_(catalogue), faults_(faults) {}

    void read(const Value::Map& top, const Names& overrides) {
        Names known{"format", "name", "seed", "params"};
        known.insert(known.end(), step_kind_names.begin(), step_kind_names.end());
        for (const Field& field : top) {
            if (!contains(known, field.name))
                fault(field.where, "unknown key or section '{}'{}", printable(field.name),
                      suggestion(field.name, known));
        }
        read_variables(top, overrides);
        if (const auto name = setting(top, {.name = "name"})) plan_.name = to_plain_text(*name);
        if (const auto seed = setting(top, {.name = "seed", .type = ParamType::integer}))
            plan_.seed = std::get<std::int64_t>(seed->data);
        for (const StepKind kind :
             {StepKind::load, StepKind::transform, StepKind::metric, StepKind::output}) {
            for (const Field& field : section(top, name_of(kind))) read_step(kind, field);
        }
        std::ranges::stable_sort(plan_.steps, std::less{}, &Step::where);
        if (plan_.steps.empty() && faults_.empty())
            fault({}, "the pipeline has no steps; begin with one such as [load.net]");
    }

private:
    template <class... Args>
    void fault(Position where, fmt::format_string<Args...> format, Args&&... args) {
        faults_.push_back({where, fmt::format(format, std::forward<Args>(args)...)});
    }

    Value::Map section(const Value::Map& top, std::string_view name) {
        const Field* field = find_named(top, name);
        if (field == nullptr) return {};
        if (const auto* fields = field->value.as<Value::Map>()) return *fields;
        fault(field->where, "'{0}' must be a section: write [{0}{1}]", name,
              name == "params" ? "" : ".NAME");
        return {};
    }

    std::optional<Value> setting(const Value::Map& top, const ParamSpec& spec) {
        const Field* field = find_named(top, spec.name);
        const Value value =
            field != nullptr ? substitute(field->value, plan_.variables, faults_) : Value{};
        return value.empty() ? std::nullopt : check_value(spec, value, faults_);
    }

    /// A parameter may use those above it.
    void read_variables(const Value::Map& top, const Names& overrides) {
        Value::Map declared = section(top, "params");
        for (const std::string& assignment : overrides) {
            const std::string name = apply_override(declared, assignment, faults_);
            if (plan_.source.text.find("${" + name + "}") == std::string::npos)
                plan_.warnings.push_back(
                    fmt::format("--set {0} changes nothing, since no step uses ${{{0}}}", name));
        }
        for (const Field& field : declared)
            plan_.variables.push_back(
                {field.name, substitute(field.value, plan_.variables, faults_), field.where});
    }

    void read_step(StepKind kind, const Field& field) {
        const auto* keys = field.value.as<Value::Map>();
        if (keys == nullptr)
            return fault(field.where,
                         "'{}' stands outside a step; a step needs a name, as in [{}.NAME]",
                         printable(field.name), name_of(kind));
        if (!valid_step_name(field.name))
            fault(field.where, "the name '{}' must consist of up to 100 letters, digits, _ and -",
                  printable(field.name));
        if (const Step* earlier = find_named(plan_.steps, field.name)) {
            return fault(field.where, "a step '{}' stands on line {} too; rename one",
                         printable(field.name), earlier->where.line);
        }
        const std::size_t faults_before = faults_.size();
        Step step{.name = field.name, .where = field.where, .op = read_op(kind, field, *keys)};
        Value::Map given;
        for (const Field& key : *keys) {
            if (key.name != "op")
                given.push_back(
                    {key.name, substitute(key.value, plan_.variables, faults_), key.where});
        }
        if (step.op != nullptr) {
            step.params = Params(step.op->params, given, step.where, faults_);
            step.sound =
                faults_.size() == faults_before &&
                std::ranges::none_of(given, [](const Field& key) { return key.value.empty(); });
        }
        plan_.steps.push_back(std::move(step));
    }

    const Op* read_op(StepKind kind, const Field& step, const Value::Map& keys) {
        if (find_named(keys, "op") == nullptr)
            fault(step.where, "the step '{}' has no 'op'; 'muxflow ops' lists them",
                  printable(step.name));
        const auto name = setting(keys, {.name = "op"});
        if (!name) return nullptr;
        const Op* op = catalogue_.find(to_plain_text(*name), kind);
        if (op == nullptr) {
            fault(name->where, "{}", catalogue_.unknown_op(to_plain_text(*name), kind));
        } else if (op->kind != kind) {
            fault(name->where, "'{}' belongs in another section: write [{}.{}]", op->name,
                  name_of(op->kind), printable(step.name));
        }
        return op;
    }

    Plan& plan_;
    const Catalogue& catalogue_;
    Faults& faults_;
};

/// A file of a later format may mean anything, so nothing else in it is judged.
bool format_is_known(const Value::Map& top, Faults& faults) {
    const Field* format = find_named(top, "format");
    const auto* number = format != nullptr ? format->value.as<std::int64_t>() : &pipeline_format;
    if (number != nullptr && *number == pipeline_format) return true;
    faults.push_back(
        {format->value.where,
         fmt::format("this muxflow reads format = {}, not {}; correct it or upgrade muxflow",
                     pipeline_format, printable(to_toml(format->value)))});
    return false;
}

}  // namespace

Plan make_plan(Source source, const Catalogue& catalogue, const PlanOptions& options) {
    Plan plan{.source = std::move(source)};
    Faults faults;
    if (const auto top = parse_toml(plan.source.text, faults);
        top && format_is_known(*top, faults)) {
        PlanReader(plan, catalogue, faults).read(*top, options.overrides);
        resolve_references(plan.steps, faults);
        FileCheck files(plan.input_folder(), options.output_folder, faults);
        files.protect(plan.source.path);
        for (const Step& step : plan.steps) {
            const std::size_t faults_before = faults.size();
            std::vector<std::filesystem::path> outputs = files.check_paths(step);
            if (step.sound && faults.size() == faults_before && step.op->check)
                step.op->check({step.params, step.inputs, step.where, faults, outputs});
            files.claim(step, outputs);
        }
        files.check_inputs_survive();
        sort_steps(plan.steps, faults);
    }
    if (!faults.empty()) throw PipelineError(plan.source, std::move(faults));
    return plan;
}

std::uint64_t step_seed(std::int64_t pipeline_seed, std::string_view step, std::uint64_t repeat) {
    const std::string identity = fmt::format("{}/{}/{}", pipeline_seed, step, repeat);
    return XXH64(identity.data(), identity.size(), 0);
}

}  // namespace muxflow::host
